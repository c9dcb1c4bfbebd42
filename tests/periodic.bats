#!/usr/bin/env bats
# Gmsh's periodic links between transfinite or extruded entities, which list no nodes.
# shellcheck disable=SC2016 # $1 in a condition is awk's
load helpers

CUBE='SetFactory("OpenCASCADE"); Box(1) = {0, 0, 0, 1, 1, 1}; Physical Volume(1) = {1};
  Transfinite Curve{:} = 3; Transfinite Surface{1, 2};
  Periodic Surface{2} = {1} Translate{1, 0, 0}; Periodic Surface{4} = {3} Translate{0, 1, 0};'

# The wave comes back after a time of 1. Where a link is dropped, 0 flows in instead.
setup() {
  enter_scratch
  cat >wave.ini <<'END'
[model]
equations = advection
velocity = 1, 1, 0
[mesh]
file = mesh.msh
periodic = file
[initial]
u = 3 + sin(2*pi*x)
[boundary]
u = 0
[scheme]
degree = 3
[time]
end = 1
END
}

# mesh_of SCRIPT OPTION...: Gmsh reports an error at extruded links, and yet saves the whole mesh.
mesh_of() {
  rm -f mesh.msh
  echo "$1" >mesh.geo
  OMP_NUM_THREADS=1 gmsh -3 mesh.geo -o mesh.msh "${@:2}" >gmsh.log 2>&1 || [[ -s mesh.msh ]]
}

comes_back() {
  dyma-run wave.ini -d run --force "$@" >row
  column total_u <row | holds 'abs($1 - 3) < 1e-3'
  dyma-table run/final.nc --at "$PROBE" | column u | holds 'abs($1 - 4) < 0.02'
}

@test "a wave comes back through hexahedra, in every format, with groups or without" {
  PROBE=0.25,0.1,0.5
  local cube="$CUBE Transfinite Curve{9:12} = 4;
    Transfinite Surface{:}; Recombine Surface{:}; Transfinite Volume{1};"
  for options in '-format msh22' '-format msh22 -bin' '-format msh41 -bin -order 2'; do
    read -ra words <<<"$options"
    mesh_of "$cube Physical Surface(2) = {1:4};" "${words[@]}"
    comes_back
  done
  mesh_of "$cube" -format msh41
  comes_back
}

@test "a link without nodes is joined beside one that lists them" {
  mesh_of "$CUBE" -format msh41
  dyma-run wave.ini -d run --set={initial.u=3,time.end=0.02,scheme.degree=1} >row
  column min_u <row | holds 'abs($1 - 3) < 1e-12'
}

@test "a wave comes back through an extruded square" {
  PROBE=0.25,0.1
  local square='Point(1) = {0, 0, 0}; Point(2) = {0, 1, 0}; Line(1) = {1, 2}; Transfinite Curve{1} = 3;
    e[] = Extrude{1, 0, 0}{Curve{1}; Layers{4};}; Physical Surface(1) = {e[1]};
    Periodic Curve{e[0]} = {1} Translate{1, 0, 0}; Periodic Curve{e[2]} = {-e[3]};'
  mesh_of "$square" -format msh41
  comes_back --set model.velocity=1,1
  mesh_of "$square Physical Curve(2) = {1:4};" -format msh22 -bin
  comes_back --set model.velocity=1,1
}

@test "a gas in rigid rotation keeps turning in an extruded sector" {
  cat >swirl.ini <<'END'
[model]
equations = euler
[mesh]
file = mesh.msh
periodic = file
[initial]
density = 1
velocity_x = -y
velocity_y = x
pressure = 10 + (x^2 + y^2)/2
[boundary]
type = slip
[scheme]
degree = 2
[time]
end = 0.1
END
  local line='Point(1) = {1, 0, 0}; Point(2) = {2, 0, 0}; Line(1) = {1, 2}; Transfinite Curve{1} = 3;'
  local turn='{{0, 0, 1}, {0, 0, 0}, Pi/12}'
  mesh_of "$line e[] = Extrude $turn{Curve{1}; Layers{2}; Recombine;};
    Periodic Curve{e[0]} = {1} Rotate $turn;" -format msh22 -order 2 -save_all
  dyma-run swirl.ini -d plane
  dyma-table plane/final.nc --at 1.5,0.01 | column velocity_y | holds 'abs($1 - 1.5) < 1e-3'
  mesh_of "$line s[] = Extrude{0, 0, 1}{Curve{1}; Layers{1}; Recombine;};
    e[] = Extrude $turn{Surface{s[1]}; Layers{2}; Recombine;}; Physical Volume(1) = {e[1]};
    Periodic Surface{e[0]} = {s[1]} Rotate $turn;" -format msh41 -order 2
  dyma-run swirl.ini -d solid
  dyma-table solid/final.nc --at 1.5,0.01,0.5 | column velocity_y | holds 'abs($1 - 1.5) < 1e-3'
}

@test "a link that cannot be honoured is refused, although another can" {
  mesh_of "$CUBE Physical Surface(2) = {1:4};" -format msh22
  cp mesh.msh whole.msh
  awk '!(NF == 8 && $2 == 2 && $5 <= 2) { print; next } { $5 = 9; print }' whole.msh >mesh.msh
  refused 'links the surfaces 1 and 2, but the file lacks their nodes' dyma-mesh wave.ini -o out.nc
  awk 'NF == 4 && $2 == 1 && $3 == 0.5 && $4 == 0.5 { $3 = 0.55 } 1' whole.msh >mesh.msh
  refused 'which $Periodic links: no face faces' dyma-mesh wave.ini -o out.nc
}
