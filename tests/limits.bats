#!/usr/bin/env bats
# What is too large is refused, and before any memory is taken for it.

load helpers
load states

CASES=$ROOT/tests/cases

# within OPTION MEGABYTES COMMAND...: under that ulimit, and with a second of CPU time.
within() {
  (ulimit "$1" $(($2 * 1000)) -t 1 && OMP_NUM_THREADS=1 "${@:3}")
}

@test "cells, levels, points and frames have limits" {
  refused 'the limit is 100000000' dyma-mesh "$CASES/hump.ini" --set mesh.cells=10001
  refused 'over the limit of 16000000 at degree 4' run_case hump -d run --set mesh.cells=4001 \
    --set scheme.degree=4
  refused 'with mesh.refine: 149946368 cells are over' run_case hump -d run --set mesh.refine=10
  refused 'adapt.levels' run_case hump -d run --set adapt.levels=21
  refused 'more than 1000000000 frames' run_case wave -d run --set output.frame_interval=1e-12
  start wave >state.nc
  refused 'from 2 to 10000000' dyma-table state.nc --line 0:1:1e7+1
}

@test "so do an aerofoil's file, physical curves, and the fields of a figure" {
  truncate -s $((16 * 1024 * 1024 + 1)) large.dat
  refused 'at most 16777216 bytes' dyma-mesh "$ROOT/data/aerofoil.ini" --set mesh.file=large.dat
  # shellcheck disable=SC2016 # the dollars are Gmsh's
  {
    printf '$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n3\n1 0 0 0\n2 1 0 0\n3 0 1 0\n$EndNodes\n'
    printf '$Elements\n10002\n10002 2 0 1 2 3\n'
    seq 10001 | sed 's/.*/& 1 1 & 1 2/'
    echo '$EndElements'
  } >many.msh
  refused 'more than 10000 physical curves' dyma-mesh "$CASES/duct.ini" \
    --set=mesh.{shape=gmsh,file=many.msh,x=,cells=}
  start wave >state.nc
  refused 'at most 8 fields' dyma-plot state.nc --field={u,u,u,u,u,u,u,u,u} -o u.png
}

@test "a run past the machine's memory is refused with the need and the supply" {
  (($(awk '/^MemTotal/ { print $2 }' /proc/meminfo) < 100000000)) || skip "the machine is too large"
  run run_case blast -d run --set mesh.cells=10000
  [[ $status -eq 2 && ! -e run ]]
  [[ $output =~ 100000000\ cells.*need\ about\ [0-9]+\ GB\ of\ memory,\ and\ .*\ [0-9.]+\ [MG]B\; ]]
}

@test "every shape of mesh is refused before it is made" {
  full_size # the sanitizers reserve terabytes
  refused 'ulimit -v leaves' within -v 500 dyma-mesh "$CASES/wave.ini" --set mesh.cells=1e8
  refused 'ulimit -d leaves' within -d 500 dyma-mesh "$CASES/hump.ini" --set mesh.cells=4e7,1
  refused 'would need' within -d 500 dyma-mesh "$CASES/hump.ini" --set mesh.refine=8
  for name in step cylinder aerofoil; do
    refused 'would need' within -d 100 dyma-run "$ROOT/data/$name.ini" -d run --set mesh.refine=5
  done
}

@test "a Gmsh file is refused by its size or by its header" {
  full_size
  gmsh=(dyma-mesh "$CASES/duct.ini" --set mesh.shape=gmsh --set "mesh.file=$PWD/large.msh"
    --set 'mesh.x=' --set 'mesh.cells=')
  # shellcheck disable=SC2016
  printf '$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n1\n1 0 0 0\n$EndNodes\n$Elements\n1000000\n' >large.msh
  refused 'which the file cannot hold' "${gmsh[@]}"
  printf '%4000000s' '' >>large.msh
  refused '1000000 cells of degree 1 would need' within -d 100 "${gmsh[@]}"
  truncate -s 1G large.msh
  refused 'the file would need about 1.07 GB' within -d 100 "${gmsh[@]}"
}

@test "a state is refused for the work, or the degree, that it is too large for" {
  full_size
  start wave --set mesh.cells=1e5 >state.nc
  refused 'state.nc: 100000 cells of degree 1 would need' within -d 40 dyma-table state.nc
  refused 'state.nc: 100000 cells of degree 1 would need' within -d 80 dyma-step state.nc
  start blast --set mesh.cells=100 >gas.nc
  within -d 80 dyma-init gas.nc >/dev/null
  refused '10000 cells of degree 4 would need' within -d 80 dyma-init gas.nc --set scheme.degree=4
}

@test "a mesh that outgrows the memory is refused at the start, and later ends the run" {
  full_size
  grow=(--set mesh.cells=4000 --set adapt.mesh=maximum --set adapt.mesh_tol=1e-300
    --set adapt.mesh_tol_coarsen=0 --set adapt.levels=20 --set adapt.mesh_every=1 --set time.step=1e-9)
  refused 'cannot refine at t = 0: ' within -d 50 run_case wave -d run "${grow[@]}"
  start wave --set mesh.cells=4000 >start.nc
  run within -d 50 dyma-run start.nc -d run "${grow[@]}"
  [[ $status -eq 1 && $output == *'cannot refine at t = '*'would need'*run/last-good.nc* ]]
  dyma-table run/last-good.nc | column cells | holds "\$1 > 4000"
}

@test "the estimate is near the peak memory of a run" {
  full_size
  for size in 'blast 150 1' 'hump 100 4'; do
    read -r name cells degree <<<"$size"
    command=(dyma-run "$CASES/$name.ini" -d "$name" --set "mesh.cells=$cells" --set "scheme.degree=$degree"
      --set adapt.model=full --set time.step=1e-7 --set time.end=2e-7)
    run within -d 15 "${command[@]}"
    [[ $status -eq 2 && $output =~ need\ about\ ([0-9.]+)\ MB ]]
    need=${BASH_REMATCH[1]}
    peak=$(/usr/bin/python3 -c 'import resource, subprocess, sys
subprocess.run(sys.argv[1:], check=True, stdout=subprocess.DEVNULL)
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1000)' "${command[@]}")
    libraries=22
    holds "$need > $peak - $libraries && $need < 2 * ($peak - $libraries)"
  done
}
