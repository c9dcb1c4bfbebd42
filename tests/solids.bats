# Meshes of solids as Gmsh itself writes them.

load helpers

setup() {
  enter_scratch
  cat >case.ini <<'END'
[model]
equations = advection
velocity = 1, 0, 0
[mesh]
file = mesh
[initial]
u = 1
[scheme]
degree = 2
[time]
end = 1
END
}

# mesh_of TEXT OPTION...: meshes Gmsh's script.
mesh_of() {
  printf '%s\n' "$1" 'Physical Volume(99) = Volume{:};' >solid.geo
  OMP_NUM_THREADS=1 gmsh -3 -format msh41 "${@:2}" solid.geo -o mesh >gmsh.log 2>&1
}

volume() {
  dyma-mesh case.ini "$@" | dyma-init | dyma-table | column total_u
}

CAD='SetFactory("OpenCASCADE");'

# A quarter of a ring, of volume 3π/4: hexahedra, and prisms beside them.
RING='Point(1) = {1, 0, 0}; Point(2) = {1.5, 0, 0}; Point(3) = {2, 0, 0}; Line(1) = {1, 2}; Line(2) = {2, 3};
  Transfinite Curve{1, 2} = 2;
  a[] = Extrude{{0, 0, 1}, {0, 0, 0}, Pi/2}{Curve{1}; Layers{4}; Recombine;};
  b[] = Extrude{{0, 0, 1}, {0, 0, 0}, Pi/2}{Curve{2}; Layers{4};};
  Extrude{0, 0, 1}{Surface{a[1], b[1]}; Layers{1}; Recombine;}
  Physical Surface("floor") = {a[1], b[1]};'

@test "curved hexahedra and prisms fill a ring, in the binary formats and in SU2's" {
  for format in msh22:0 msh41:1; do
    mesh_of "$RING Mesh.SecondOrderIncomplete = ${format#*:};" -order 2 -bin -format "${format%:*}"
    volume --set boundary.floor.u=1 --set boundary.unnamed.u=1 | holds "abs(\$1 - 3 * atan2(1, 1)) < 2e-4"
  done
  mesh_of "$RING" -format su2
  volume --set boundary.floor.u=1 --set boundary.unnamed.u=1 | holds "abs(\$1 - 6 * sin(atan2(1, 1) / 2)) < 1e-12"
}

@test "curved tetrahedra fill a ball" {
  mesh_of "$CAD"'Sphere(1) = {0, 0, 0, 1}; Mesh.MeshSizeMin = 0.5; Mesh.MeshSizeMax = 0.5; Physical Surface("skin") = {1};' -order 2
  volume --set boundary.skin.u=1 | holds "abs(\$1 - 16 * atan2(1, 1) / 3) < 5e-3"
}

@test "Periodic Surface leaves a box with no boundary" {
  mesh_of "$CAD"'Box(1) = {0, 0, 0, 2, 1, 1}; Mesh.MeshSizeMin = 0.7;
    Periodic Surface{2} = {1} Translate{2, 0, 0}; Periodic Surface{4} = {3} Translate{0, 1, 0};
    Periodic Surface{6} = {5} Translate{0, 0, 1};'
  volume | holds "abs(\$1 - 2) < 1e-12"
  dyma-mesh case.ini | dyma-init | dyma-plot -o middle.svg
  grep -q 'z = 0.5' middle.svg
}
