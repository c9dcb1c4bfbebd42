#!/usr/bin/env bats
# shellcheck disable=SC2016 # $1 in a condition is awk's
load helpers
load shipped

# The difference is x on [0, 2].
expect_norms_of_x() {
  tail -n +2 | holds '$1 == "u" && abs($2 - 2) + abs($3 - sqrt(8/3)) < 1e-12 && abs($4 - 2) < 1e-8'
}

@test "norms against a formula are exact, and the maximum reaches the cell's edge" {
  first_state burgers1d state.nc mesh.x=0,2 mesh.cells=3 initial.u=3*x
  dyma-compare state.nc --exact 'u = 2*x + t' >table
  [[ $(head -1 table) == $'field\tl1\tl2\tlinf' ]]
  expect_norms_of_x <table
}

@test "a state does not differ from itself, nor from a formula that jumps on a face" {
  first_state sod state.nc mesh.cells=10
  dyma-compare state.nc state.nc >table
  [[ $(column field <table | xargs) == "density momentum_x energy velocity_x pressure temperature" ]]
  column linf <table | holds '$1 == 0'
  dyma-compare state.nc --exact 'density=x < 0.5 ? 1 : 0.125' | column linf | holds '$1 < 1e-14'
  dyma-compare state.nc --solution riemann | column linf | holds '$1 < 1e-13'
}

@test "meshes and degrees may differ, in either order" {
  first_state burgers1d a.nc mesh.x=0,2 mesh.cells=3 scheme.degree=3 initial.u=x^2+x
  first_state burgers1d b.nc mesh.x=0,2 mesh.cells=7 scheme.degree=2 initial.u=x^2
  dyma-compare a.nc b.nc -o difference.nc | expect_norms_of_x
  dyma-compare b.nc a.nc | expect_norms_of_x
  dyma-table difference.nc --line 0:2:9 | tail -n +2 | holds 'abs($3 - $1) < 1e-13'
}

@test "a jump within a coarse cell is integrated on the finer mesh" {
  first_state burgers2d fine.nc mesh.cells=10 'initial.u=x < -0.6 && y < 0.2'
  first_state burgers2d coarse.nc mesh.cells=2 initial.u=0
  dyma-compare coarse.nc fine.nc | column l1 | holds 'abs($1 - 0.48) < 1e-13'
}

@test "derived quantities are compared, and their difference is saved" {
  rotating_gas state.nc
  dyma-compare state.nc --exact vorticity=0 --exact pressure=3 -o difference.nc >table
  [[ $(column field <table | xargs) == "pressure vorticity" ]]
  column l1 <table | holds 'abs($1 - (NR == 1 ? 0.5 : 2)) < 1e-12'
  dyma-table difference.nc --at 0.3,0.9 | column pressure | holds 'abs($1 - 0.3) < 1e-12'
  dyma-compare state.nc --exact pressure=3 -o - | dyma-table --cells | tail -n +2 | holds 'abs($3 - $1) < 1e-12'
}

@test "the difference of a state of ssp2 is saved, although it has a higher degree" {
  first_state burgers1d state.nc mesh.x=0,2 mesh.cells=3 initial.u=3*x scheme.degree=1 scheme.stepper=ssp2
  dyma-compare state.nc --exact 'u = 2*x' -o - | dyma-table --at 0.5 | column u | holds 'abs($1 - 0.5) < 1e-12'
  dyma-compare state.nc --exact 'u = 2*x' --relative -o - 2>&1 >/dev/null | grep 'have no effect'
}

@test "different times give a warning and a table" {
  first_state burgers1d first.nc mesh.cells=10
  dyma-step first.nc --steps 1 -o later.nc
  dyma-compare first.nc later.nc 2>warning | column l2 | holds '$1 > 0'
  grep -q "the times differ: 0 and 0.0001" warning
}

@test "dyma-init starts from Becker's profile" {
  dyma-mesh "$ROOT/data/becker.ini" | dyma-init --solution becker -o state.nc
  dyma-table state.nc --at -0.02 | column velocity_x | holds 'abs($1 - 0.771862) < 1e-4'
  dyma-compare state.nc --solution becker | column l1 | holds '$1 < 1e-3'
}

@test "what cannot be compared is refused" {
  first_state burgers1d sine.nc mesh.cells=4
  first_state burgers1d short.nc mesh.cells=4 mesh.x=-pi,3
  first_state sod tube.nc mesh.cells=4
  refused "one reference" dyma-compare sine.nc
  refused "one reference" dyma-compare sine.nc sine.nc --solution cole-hopf
  refused "same equations" dyma-compare sine.nc tube.nc -o out.nc
  refused "different domains" dyma-compare sine.nc short.nc
  refused "did you mean 'pressure'" dyma-compare tube.nc --exact presure=1
  refused "FIELD=FORMULA" dyma-compare sine.nc --exact 'sin(x)'
  refused "given twice" dyma-compare sine.nc --exact u=0 --exact u=1
  refused "not finite at x = " dyma-compare sine.nc --exact 'u=sqrt(x)' -o out.nc
}

@test "an exact solution refuses a case that it does not solve" {
  # unsolved SOLUTION TEXT CASE [KEY=VALUE...]
  unsolved() {
    first_state "$3" state.nc mesh.cells=10 "${@:4}"
    refused "$2" dyma-compare state.nc --solution "$1"
  }
  unsolved hopf "use one of cole-hopf, riemann, becker" burgers1d
  unsolved cole-hopf "burgers in 1D" burgers2d
  unsolved cole-hopf "has other data" burgers1d boundary.u=t
  unsolved cole-hopf "without a source" burgers1d source.u=1
  unsolved cole-hopf "viscosity > 0" burgers1d model.viscosity=0
  unsolved riemann "two different states" burgers1d initial.u=1
  unsolved becker "the equations nsf, not burgers" burgers1d
  unsolved riemann "one jump" sod initial.density=1+x
  unsolved becker "prandtl = 3/4" sod
  unsolved becker "supersonic" sod model.prandtl=0.75
  unsolved becker "would not stand" becker initial.density=1
}

@test "relative norms are divided by the reference's" {
  first_state burgers1d state.nc mesh.cells=4 initial.u=5*x
  dyma-compare state.nc --exact u=4*x --relative | tail -n 1 |
    holds 'abs($5 - 0.25) + abs($6 - 0.25) + abs($7 - 0.25) < 1e-12'
}
