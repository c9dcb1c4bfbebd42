#!/usr/bin/env bats
# shellcheck disable=SC2016 # $1 in a condition is awk's
load helpers
load shipped

parabola() {
  first_state burgers1d "$1" mesh.x=0,2 mesh.cells=4 scheme.degree=2 initial.u=x^2 "${@:2}"
}

@test "a summary has a row for each state, with exact totals" {
  parabola a.nc
  parabola b.nc mesh.x=0,3 adapt.model=full
  dyma-table a.nc b.nc >table
  [[ $(column cells <table | xargs) == "4 4" ]]
  [[ $(column viscous_share <table | xargs) == "0 1" ]]
  [[ $(column mean_viscous_share <table | xargs) == "0 1" ]]
  column total_u <table | holds 'abs($1 - (NR == 1 ? 8/3 : 9)) < 1e-14'
  column max_u <table | sed -n 1p | holds 'abs($1 - (1.75 + sqrt(0.6)/4)^2) < 1e-14'
}

@test "a gas has the same summary columns in 1D and 2D" {
  first_state sod tube.nc
  rotating_gas box.nc
  dyma-table tube.nc box.nc >table
  column total_density <table | holds 'abs($1 - (NR == 1 ? 0.5625 : 2)) < 1e-13'
  column total_momentum_y <table | holds 'abs($1 - (NR == 1 ? 0 : 1)) < 1e-13'
  column total_energy <table | holds 'abs($1 - (NR == 1 ? 1.375 : 3.5/0.4 + 2/3)) < 1e-13'
  column min_pressure <table | sed -n 1p | holds 'abs($1 - 0.1) < 1e-13'
}

@test "--cells gives centres and means" {
  parabola state.nc
  dyma-table --cells <state.nc >table
  [[ $(head -1 table) == $'x\ty\tu\tmodel\tlevel' ]]
  tail -n +2 table | holds '$1 == NR/2 - 0.25 && $2 == 0 && abs($3 - $1^2 - 1/48) < 1e-14'
}

@test "--at gives the derived quantities of a gas" {
  rotating_gas state.nc
  dyma-table state.nc --at 'pi/4,min(0.3,1)' --at 1,1 -o table
  [[ $(head -1 table | cut -f 1-11 | xargs) == "x y density velocity_x velocity_y pressure temperature mach vorticity model level" ]]
  tail -n +2 table | holds 'abs($4 + $2) + abs($5 - $1) + abs($6 - 3 - $1) + abs($7 - $6/2) < 1e-12'
  tail -n +2 table | holds 'abs($8^2 - ($1^2 + $2^2)/(0.7*$6)) + abs($9 - 2) < 1e-12'
  column x <table | holds 'abs($1 - (NR == 1 ? atan2(1, 1) : 1)) < 1e-15'
}

@test "--line includes its ends, and gives NaN outside the mesh" {
  parabola state.nc
  dyma-table state.nc --line -1:2:7 >table
  [[ $(column x <table | xargs) == "-1 -0.5 0 0.5 1 1.5 2" ]]
  [[ $(column u <table | sed -n 1,2p | xargs) == "NaN NaN" ]]
  tail -n 5 table | holds 'abs($3 - $1^2) < 1e-13'
}

@test "later stages add the reconstruction and the rates" {
  first_state burgers1d first.nc mesh.cells=50
  dyma-step first.nc --steps 1 | dyma-reconstruct | dyma-estimate -o state.nc
  dyma-table state.nc --cells >table
  paste <(column u <table) <(column u_hat <table) | holds 'abs($1 - $2) < 1e-14'
  # While all cells are simple, E_M grows at the rate ε∫cos² = επ.
  column rate_if_simple <table | awk '{ sum += $1 } END { print sum }' | holds 'abs($1/0.0157080 - 1) < 0.01'
  dyma-table state.nc --at -1e-10 --at 1e-10 | column u_hat | holds 'abs($1) < 2e-10'
}

@test "a history is listed in full, and samples of several states carry their times" {
  dyma-run "$ROOT/data/burgers1d.ini" -d run --set mesh.cells=20 --set time.end=5e-4 >last
  dyma-table run/history.nc >table
  [[ $(tail -1 table) == "$(tail -1 last)" ]]
  [[ $(column step <table | tail -5 | xargs) == "1 2 3 4 5" ]]
  [[ $(dyma-table run/snapshot-0000.nc run/final.nc --at 1 | column time | xargs) == "0 0.0005" ]]
  refused "a history has no cells" dyma-table run/history.nc --cells
}

@test "a history whose variables ncks has sorted is listed beside its original, in either order" {
  dyma-run "$ROOT/tests/cases/wave.ini" -d run >/dev/null
  ncks run/history.nc sorted.nc
  [[ $(dyma-table sorted.nc) == cells* ]]
  diff <(dyma-table run/history.nc sorted.nc) <(dyma-table run/history.nc run/history.nc)
  [[ $(dyma-table sorted.nc run/final.nc -c step,time | tail -2 | xargs) == '6 0.03 6 0.03' ]]
  ncks -x -v e_disc run/history.nc less.nc
  refused "less.nc: its columns" dyma-table run/history.nc less.nc
  refused "history.nc: its columns" dyma-table less.nc run/history.nc
}

@test "bad requests are refused" {
  parabola state.nc
  rotating_gas gas.nc
  dyma-mesh "$ROOT/data/sod.ini" -o mesh.nc
  refused "outside the mesh" dyma-table state.nc --at 1 --at 2.001 -o table
  refused "X,Y" dyma-table gas.nc --at 0.5
  refused "the mesh is 1D" dyma-table state.nc --at 0,5
  refused "X0:X1:N" dyma-table state.nc --line 0:1
  refused "whole number" dyma-table state.nc --line 0:1:2.5
  refused "only one of" dyma-table state.nc --cells --at 1
  refused "gas.nc: its columns" dyma-table state.nc gas.nc
  refused "dyma-init" dyma-table mesh.nc
  refused "absent.nc" dyma-table state.nc absent.nc
}

@test "--columns picks and orders the columns of any table" {
  dyma-run "$ROOT/tests/cases/wave.ini" -d run >/dev/null
  [[ $(dyma-table run/history.nc --columns cells,step | xargs) == 'cells step 43 0 43 1 43 2 43 3 43 4 43 5 43 6' ]]
  [[ $(dyma-table run/final.nc --at 1 -c level,x,x | xargs) == 'level x x 0 1 1' ]]
  refused "no column 'tme'; did you mean 'time'?" dyma-table run/final.nc --columns step,tme
  refused 'run: this is a folder' dyma-table run
}
