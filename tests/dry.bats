#!/usr/bin/env bats
# Dry beds and films of any depth, and a gas that expands into a vacuum.
# shellcheck disable=SC2016 # $1 in a condition is awk's
load helpers

# solve [KEY=VALUE]...: a variation of the dam break, between walls, into run/.
solve() {
  local words=(mesh.cells=100 time.end=0.5 "$@")
  OMP_NUM_THREADS=1 dyma-run "$ROOT/data/verify/dam-break.ini" "${words[@]/#/--set=}" --force -d run >/dev/null
}

# follows_ritter TOLERANCE [DEPTH [DAM]]: in L¹, over the depth.
follows_ritter() {
  local depth=${2:-1} dam=${3:-0}
  dyma-compare run/final.nc --exact "height=$depth*min(max((2 - (x - $dam)/t/sqrt(9.81*$depth))/3, 0), 1)^2" |
    column l1 | holds "\$1 < $1*$depth"
}

# keeps NAME: that total, to rounding.
keeps() {
  local first
  first=$(dyma-table run/history.nc | column "$1" | sed -n 1p)
  dyma-table run/history.nc | column "$1" | holds "abs(\$1/$first - 1) < 1e-13"
}

# The front of a dam break moves at 2√(gh), and no water is faster.
is_no_faster_than_the_front() {
  dyma-table run/final.nc --cells | column velocity_x | holds 'abs($1) < 2*sqrt(9.81)'
}

@test "a dam break onto a film of any depth, or none, gives Ritter's solution" {
  local film
  for film in 1e-12 1e-20 1e-33 1e-300 0; do
    solve "initial.height=x < 0 ? 1 : $film"
    follows_ritter 0.03
    keeps total_height
    is_no_faster_than_the_front
    dyma-table run/final.nc | column total_height | holds 'abs($1 - 5) < 1e-11'
    dyma-table run/final.nc | column retries | holds '$1 == 0'
  done
  dyma-compare run/final.nc --solution riemann | column l1 | sed -n 1p | holds '$1 < 0.03'
}

@test "so it does at each degree with the dam inside a cell, in odd units, and with viscosity" {
  local degree
  for degree in 1 2 3 4; do
    solve 'initial.height=x < 0.037' scheme.degree=$degree
    follows_ritter 0.04 1 0.037
    keeps total_height
    is_no_faster_than_the_front
  done
  solve 'initial.height=1e-18*(x < 0)' time.end=5e8
  follows_ritter 0.03 1e-18
  solve 'initial.height=1e6*(x < 0)' time.end=5e-4
  follows_ritter 0.03 1e6
  solve 'initial.height=x < 0' model.viscosity=1e-3
  follows_ritter 0.04
  keeps total_height
}

@test "a dam breaks onto a dry bed of boxes and of triangles" {
  solve 'initial.height=x < 0.037' mesh.y=0,1 mesh.cells=50,2
  follows_ritter 0.08 1 0.037
  keeps total_height
  echo 'SetFactory("OpenCASCADE"); Rectangle(1) = {-3, 0, 0, 7, 1}; Mesh.MeshSizeMax = 0.4;' >bed.geo
  gmsh -2 bed.geo >gmsh.log
  solve 'initial.height=x < 0.037' mesh.x= mesh.cells= "mesh.file=$PWD/bed.msh"
  follows_ritter 0.08 1 0.037
  keeps total_height
  is_no_faster_than_the_front
}

@test "a parabolic cap spreads over a dry plane as Thacker's does" {
  # Its radius grows by the factor √(1 + 2gt²).
  solve 'initial.height=max(1 - x^2 - y^2, 0)' mesh.x=0,2.5 mesh.y=0,2.5 mesh.cells=16,16 time.end=0.3
  dyma-compare run/final.nc --exact 'height=max(1 - (x^2 + y^2)/(1 + 19.62*t^2), 0)/(1 + 19.62*t^2)' |
    column l1 | holds '$1 < 0.01'
  keeps total_height
}

@test "an inflow floods a bed that is all dry" {
  # A critical inflow continues Ritter's solution from the dam.
  solve initial.height=0 mesh.x=0,5 mesh.cells=50 boundary.left.type=inflow boundary.left.height=4/9 \
    'boundary.left.velocity_x=2/3*sqrt(9.81)*1.000001'
  follows_ritter 0.02
  dyma-table run/final.nc | column e_disc | holds '$1 < 10'
}

@test "a negative height is refused" {
  refused 'height must be positive or 0, but is -1e-30 at x =' solve 'initial.height=x < 0 ? 1 : -1e-30'
}

@test "a gas expands into a vacuum, and an atmosphere stays as thin as it is" {
  local gas=(model.equations=euler initial.height=) ratio
  for ratio in 1e-20 1e-33; do
    solve "${gas[@]}" "initial.density=x < 0 ? 1 : $ratio" "initial.pressure=x < 0 ? 1 : $ratio"
    dyma-compare run/final.nc --exact 'density=min(max((5 - x/t/sqrt(1.4))/6, 0), 1)^5' | column l1 | holds '$1 < 0.03'
    keeps total_density
    solve model.equations=isothermal model.sound_speed=1 initial.height= "initial.density=x < 0 ? 1 : $ratio"
    dyma-compare run/final.nc --exact 'density=min(exp(-1 - x/t), 1)' | column l1 | holds '$1 < 0.03'
  done
  solve "${gas[@]}" 'initial.density=exp(-5*x)' 'initial.pressure=exp(-5*x)' model.acceleration=-5 time.end=0.01
  dyma-table run/final.nc --at 4 | column density | holds 'abs($1/exp(-20) - 1) < 0.05'
}

@test "the velocity between the nodes stays that of the water at a front" {
  solve 'initial.height=max(1 - (x - 0.3)^2, 0)' mesh.cells=50 time.end=0.08
  dyma-table run/final.nc --line -5:5:4001 | column velocity_x | holds 'abs($1) < 2*sqrt(9.81)'
}

@test "a puddle that is given one velocity everywhere moves with it, and the dry bed stays put" {
  for key in adapt.model={simple,balanced}; do
    solve 'initial.height=max(1 - x^2/2, 0)' initial.velocity_x=3 model.viscosity=0.8 scheme.degree=3 mesh.cells=160 \
      time.end=0.35 "$key"
    dyma-table run/final.nc -c total_height,total_discharge_x,min_height,retries | tail -n 1 |
      holds 'abs($2/$1 - 3) < 1e-3 && $3 > 1e-20 && $4 == 0'
  done
}

@test "viscosity beside a dry bed leaves the step that of the waves" {
  solve 'initial.height=max(1 - x^2/2, 0)' initial.velocity_x=3 model.viscosity=0.8 scheme.degree=3 mesh.cells=40
  dyma-table run/final.nc | column step | holds '$1 < 200'
  dyma-table run/final.nc | column retries | holds '$1 == 0'
  keeps total_height
}
