#!/usr/bin/env bats
# dyma-steady from a cold start, where that is hard; how its work grows; and what a failure says.
# shellcheck disable=SC2016 # $1 in a condition is awk's

load helpers
load mpi
load steady

CYLINDER=$ROOT/tests/cases/slow-cylinder.ini

# box [LINE]...: a gas in a unit square with walls.
box() {
  printf '%s\n' '[model]' 'equations = nsf' 'viscosity = 0.02' '[mesh]' 'x = 0, 1' 'y = 0, 1' 'cells = 8' \
    '[initial]' 'density = 1' 'pressure = 8' '[boundary]' 'type = wall' "$@"
}

@test "a hydraulic jump travels to its place" {
  # The two backwater curves have conjugate depths at x = 15.04.
  for keys in '300 1' '300 2' '1000 1'; do
    read -r cells degree <<<"$keys"
    steady run - <<END
[model]
equations = shallow_water
[mesh]
x = 0, 30
cells = $cells
[scheme]
degree = $degree
[initial]
height = 0.75
[source]
discharge_x = -9.81*0.015^2*discharge_x*abs(discharge_x)/height^(7/3)
[boundary.left]
type = inflow
height = 0.2
velocity_x = 5
[boundary.right]
type = outflow
height = 0.75
END
    dyma-table run/final.nc --line 14.85:15.2:2 | column height | xargs | holds '$1 < 0.35 && $2 > 0.7'
  done
}

@test "a reservoir at a hundred times the pressure fills a nozzle, and chokes it" {
  cat >nozzle.geo <<'END'
Point(1) = {-2, 0, 0}; Point(2) = {4, 0, 0};
For k In {0:12}
  Point(10 + k) = {-2 + k/2, 1 + (k/2 - 2)^2/(4 + k), 0};
EndFor
Line(1) = {1, 2}; Line(2) = {2, 22}; Spline(3) = {22:10}; Line(4) = {10, 1};
Curve Loop(1) = {1:4}; Plane Surface(1) = {1};
Transfinite Curve{1, 3} = 41; Transfinite Curve{2, 4} = 7; Transfinite Surface{1}; Recombine Surface{1};
Physical Curve("sides") = {1, 3}; Physical Curve("exit") = {2}; Physical Curve("feed") = {4};
Physical Surface("gas") = {1};
END
  gmsh -2 -order 2 nozzle.geo >gmsh.log
  printf '%s\n' '[model]' 'equations = euler' 'gas_constant = 287' '[mesh]' 'file = nozzle.msh' \
    '[initial]' 'pressure = 2e4' 'temperature = 290' '[boundary.sides]' 'type = slip' \
    '[boundary.exit]' 'type = outflow' 'pressure = 2e4' \
    '[boundary.feed]' 'type = inflow' 'total_pressure = 2e6' 'total_temperature = 1200' >nozzle.ini
  steady run nozzle.ini
  flow=$(dyma-table run/final.nc --line 0,0.005:0,0.995:100 | column momentum_x | awk '{ sum += $1 } END { print sum/NR }')
  holds "abs($flow/(2e6*sqrt(1.4/(287*1200))/1.2^3) - 1) < 0.01"
}

@test "a corner at which the positivity limiter would keep acting comes to rest, and stays so" {
  full_size
  box 'temperature = 8' '[boundary.top]' 'type = wall' 'temperature = 8' 'velocity_x = 1' >cavity.ini
  steady rest cavity.ini --set mesh.cells=32 2>/dev/null
  holds "$(past rest residual | tail -1) < 1e-10*$(past rest residual | sed -n 1p)"
  dyma-run rest/final.nc --set time.end=0.01 -d later >/dev/null 2>&1
  alike later rest 1e-7
}

@test "cells that are ten thousand times as long as thick take few iterations" {
  full_size
  for seed in 14 22 27; do
    /usr/bin/python3 -B "$ROOT/tests/steady_cases.py" . $seed $seed >table.tsv
    column status <table.tsv | holds '$1 == 0'
    column iterations <table.tsv | holds '$1 <= 40'
  done
}

@test "GMRES takes few more iterations on nine times the cells, or on eight ranks" {
  full_size
  steady coarse "$CYLINDER"
  fine=("$CYLINDER" --set={mesh.cells=72,mesh.growth=1.09})
  steady fine "${fine[@]}"
  holds "$(column cells <fine.tsv) > 8*$(column cells <coarse.tsv)"
  holds "$(linear_iterations fine) < 1.5*$(linear_iterations coarse)"
  on 8 dyma-steady "${fine[@]}" -q -d shared >shared.tsv
  holds "$(linear_iterations shared) < 1.5*$(linear_iterations fine)"
  holds "abs($(column drag <shared.tsv) - $(column drag <fine.tsv)) < 1e-6"
}

@test "smeared shocks, solid cells and more ranks than cells give the same solution on ranks" {
  full_size
  ramp=("$ROOT/data/verify/ramp.ini" --set 'mesh.cells=15,10')
  steady alone "${ramp[@]}"
  on 3 dyma-steady "${ramp[@]}" -q -d shared >/dev/null
  alike shared alone 1e-5
  box 'temperature = 8' '[boundary.top]' 'type = wall' 'temperature = 8' 'velocity_x = 0.1' >cavity.ini
  for keys in 'mesh.cells=5 mesh.z=0,1' 'mesh.cells=2,1'; do
    read -r -a words <<<"$keys"
    steady alone cavity.ini "${words[@]/#/--set=}" 2>/dev/null
    on 3 dyma-steady cavity.ini "${words[@]/#/--set=}" -q --force -d shared >/dev/null 2>&1
    alike shared alone 1e-6
  done
}

@test "a vessel that is filled, or stirred and insulated, is told what keeps rising" {
  box '[boundary.left]' 'type = inflow' 'velocity_x = 0.1' 'temperature = 8' >filled.ini
  run dyma-steady filled.ini -q -d filled
  [[ $status -eq 1 && $output == *'the density keeps rising'* ]]
  box '[boundary.top]' 'type = wall' 'velocity_x = 1' >stirred.ini
  run dyma-steady stirred.ini -q -d stirred
  [[ $status -eq 1 && $output == *'the energy keeps rising'* ]]
}
