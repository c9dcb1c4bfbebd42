# Meshes as Gmsh itself writes them.

load helpers

setup() {
  enter_scratch
  cat >box.geo <<'END'
SetFactory("OpenCASCADE");
Rectangle(1) = {0, 0, 0, 2, 1};
Mesh.MeshSizeMax = 0.3;
Physical Curve("left") = {4}; Physical Curve("right") = {2}; Physical Curve("walls") = {1, 3};
END
  cat >case.ini <<'END'
[model]
equations = nsf
[mesh]
file = mesh
[initial]
density = 1
pressure = 1
[boundary.walls]
type = slip
[time]
end = 0.05
END
}

# mesh_with TEXT OPTION...: meshes the box with more of Gmsh's script.
mesh_with() {
  printf '%s\n' 'Include "box.geo";' "$1" 'Physical Surface(9) = Surface{:};' >all.geo
  OMP_NUM_THREADS=1 gmsh -2 -format msh41 "${@:2}" all.geo -o mesh >gmsh.log 2>&1
}

area() {
  dyma-mesh case.ini --set boundary.type=slip | dyma-init | dyma-table | column total_density
}

@test "cells of orders 3 to 5 follow a circle, and SU2's format gives the same cells as Gmsh's" {
  hole='Disk(2) = {1, 0.5, 0, 0.25}; Transfinite Curve{5} = 17; Curve Loop(7) = {1:4};
    Curve Loop(8) = {5}; Plane Surface(3) = {7, 8}; Delete{Surface{1, 2};}'
  for order in 3 4 5; do
    for cells in '' 'Mesh.RecombineAll = 1;'; do
      mesh_with "$hole $cells" -order $order -bin
      area | holds "abs(\$1 - 2 + atan2(1, 1) / 4) < 5e-5"
    done
  done
  for format in msh22 su2; do
    mesh_with "$hole" -format $format
    area | holds "abs(\$1 - 2 + sin(atan2(1, 1) / 2) / 2) < 1e-12"
  done
}

@test "a file's periodic curves are joined in every format, and the state carries them" {
  for options in '-format msh22' '-format msh22 -bin' '-order 2' '-bin -order 3'; do
    read -ra words <<<"$options"
    mesh_with 'Periodic Curve{2} = {4} Translate{2, 0, 0};' "${words[@]}"
    dyma-mesh case.ini --set initial.velocity_x=1 | dyma-init | dyma-step --steps 3 | dyma-table >row
    column max_pressure <row | holds "abs(\$1 - 1) < 1e-9"
  done
}

@test "a thin wall holds a difference of pressure, and feels it" {
  mesh_with 'Point(8) = {1, 0, 0}; Point(9) = {1, 1, 0}; Line(9) = {8, 9};
    BooleanFragments{Surface{1}; Delete;}{Curve{9}; Delete;}
    Physical Curve("plate") = Curve In BoundingBox{0.9, -1, -1, 1.1, 2, 1};'
  sed -i "s/boundary.walls/boundary/" case.ini
  dyma-run case.ini -d run --set={boundary.plate.type=slip,output.forces=plate} \
    --set 'initial.pressure=x < 1 ? 3 : 1' --set mesh.refine=1 >row
  column force_x <row | holds "abs(\$1 - 2) < 1e-10"
  column min_pressure <row | holds "abs(\$1 - 1) < 1e-10"
}

@test "a body that was not cut out, groups that were lost, and a geometry are refused by their cause" {
  mesh_with 'Disk(2) = {1, 0.5, 0, 0.25};'
  refused 'two surfaces overlap at' dyma-mesh case.ini -o out.nc
  mesh_with '' -format msh22 -save_all
  refused 'without -save_all' dyma-mesh case.ini -o out.nc
  refused 'box.geo: this is a Gmsh geometry' dyma-mesh case.ini --set mesh.file=box.geo -o out.nc
}

@test "an SU2 file in which no boundary is in a group is read" {
  sed -i '/Physical/d' box.geo
  mesh_with '' -format su2
  [[ $(<mesh) != *NMARK* ]]
  refused "'walls', but the file has no NMARK" dyma-mesh case.ini -o out.nc
  sed -i 's/boundary.walls/boundary/' case.ini
  area | holds "abs(\$1 - 2) < 1e-12"
}
