#!/usr/bin/env bats
# The finest level of an octree.
load helpers

@test "adapt.levels is at most 18 on every kind of 3D mesh, and 20 in the plane" {
  printf '[model]\nequations = burgers\n[initial]\nu = 1\n[adapt]\nmesh = bulk\n' >case.ini
  printf 'NDIME= 3\nNELEM= 1\n10 0 1 2 3\nNPOIN= 4\n0 0 0\n1 0 0\n0 1 0\n0 0 1\n' >solid.su2
  local plane='x=0,1 y=0,1 cells=1' keys
  for mesh in "$plane z=0,1" file=solid.su2 'shape=sphere radius=1 x=-9,9 y=0,9 z=0,9'; do
    read -ra keys <<<"$mesh"
    keys=(--set boundary.u=1 "${keys[@]/#/--set=mesh.}")
    refused 'in 3D it may be at most 18' dyma-mesh case.ini "${keys[@]}" --set adapt.levels=19 -o out.nc
    dyma-mesh case.ini "${keys[@]}" --set adapt.levels=18 -o out.nc
  done
  dyma-mesh case.ini --set={boundary.u=1,adapt.levels=20} --set=mesh.{x=0\,1,y=0\,1,cells=1} -o out.nc
}
