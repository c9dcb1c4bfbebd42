#!/usr/bin/env bats
# Error control through the tools: the budget, the bounds, and what happens where they do not hold.
# shellcheck disable=SC2016 # $1 in a condition is awk's

load helpers
load states
load verify

BOUNDED=(--set adapt.bounds=yes --set adapt.model=budget)

turn() {
  dyma-step "$@" | dyma-reconstruct | dyma-estimate | dyma-mark
}

# has_no_bound REASON: the table on standard input has none, and the file `said` gives that reason.
has_no_bound() {
  local table
  table=$(cat)
  [[ $table == *e_model* && $table != *bound_* ]]
  grep -q "no bounds: .*$1" said
}

# run_has_no_bound REASON CASE [OPTION]...
run_has_no_bound() {
  run_case "${@:2}" --set adapt.bounds=yes -d run --force >summary.tsv 2>said
  has_no_bound "$1" <summary.tsv
  dyma-table run/history.nc | has_no_bound "$1"
}

# loses_bounds STATE [OPTION]...: after a turn from that state, and after the next.
loses_bounds() {
  turn "$@" >next.nc 2>said
  dyma-table next.nc | has_no_bound 'an estimate after every step'
  turn next.nc >last.nc 2>said
  dyma-table last.nc | has_no_bound 'an estimate after every step'
}

bounded_state() {
  start wave "${BOUNDED[@]}" | turn >state.nc
  dyma-table state.nc | column bound_mass | holds '$1 > 0'
}

@test "budget keeps its tolerance, and a ramp quietens the switch" {
  full_size
  passes budget
}

@test "dyma-run says if a budget is overspent, and only then" {
  run_case wave --set adapt.model=budget -d kept 2>said | column e_model_dropped | holds '$1 <= 1e-3'
  [[ ! -s said ]]
  # The first marking sees a state at rest, and the next comes at the end.
  run_case wave --set adapt.model=budget --set adapt.every=6 --set initial.u=0 \
    --set 'source.u=100*sin(x)' -d spent 2>said | column e_model_dropped | holds '$1 > 1e-3'
  grep -q 'above adapt.tol' said
}

@test "no bound is below the true error" {
  full_size
  passes bounds
}

@test "a case that fails a hypothesis gets no bound, and is told why" {
  run_has_no_bound 'for a system' blast
  run_has_no_bound 'model.viscosity > 0' wave --set model.viscosity=0
  run_has_no_bound 'adapt.every = 1' wave --set adapt.every=2
  run_has_no_bound 'adapt.mesh = none' hump --set adapt.mesh=bulk --set adapt.levels=1
  run_has_no_bound 'boundary data' wave --set boundary.u=t
  run_has_no_bound 'boundary data' wave --set boundary.u= --set boundary.type=outflow
}

@test "a skipped estimate ends the bounds" {
  bounded_state
  loses_bounds state.nc --steps 2
}

@test "an edit of the solution ends the bounds, and one of the model does not" {
  bounded_state
  ncap2 -s 'model=1' state.nc viscous.nc
  turn viscous.nc | dyma-table | column bound_mass | holds '$1 > 0'
  ncap2 -s 'u_nodes=u_nodes*1.001' state.nc edited.nc
  loses_bounds edited.nc
}

@test "a change of the problem ends the bounds" {
  bounded_state
  for change in model.viscosity=0.06 source.u=1 boundary.u=0.1 scheme.flux=richtmyer; do
    loses_bounds state.nc --set "$change"
  done
}

@test "the chain gives the bounds and the budget of dyma-run, bit for bit" {
  start wave "${BOUNDED[@]}" >state.nc
  for _ in $(seq "$(run_case wave "${BOUNDED[@]}" -d run | column step)"); do
    turn state.nc >next.nc
    mv next.nc state.nc
  done
  cmp state.nc run/final.nc
  switched model state.nc
  dyma-table state.nc | column bound_l2 | holds '$1 > 0'
}

# The budget's pace depends on the end, so both runs have the same, and one goes back to a snapshot.
@test "a resumed run gives them too" {
  run_case wave "${BOUNDED[@]}" --set time.snapshots=0.015 -d whole
  cp -r whole run
  rm run/final.nc
  cp run/{snapshot-0000,checkpoint}.nc
  dyma-run -d run --resume | column bound_l2 | holds '$1 > 0'
  for file in final history; do cmp {run,whole}/$file.nc; done
}

@test "--mass is the largest integral of the difference over an interval" {
  start wave --set initial.u=0 --set mesh.cells=40 >zero.nc
  dyma-compare zero.nc --exact 'u=sin(2*x)' --mass | column mass | holds 'abs($1 - 1) < 1e-12'
  dyma-compare zero.nc --exact u=1 --mass --relative | column mass |
    holds 'abs($1 - 8*atan2(1, 1)) < 1e-12'
  start hump >plane.nc
  refused 'one dimension' dyma-compare plane.nc --exact u=0 --mass
}

@test "the trade-off sweep finds that a tighter budget buys a smaller error with more viscous cells" {
  full_size
  BIN=$DYMA_BUILD/bin bash "$ROOT/pipelines/tradeoff.sh" "$ROOT/data/burgers1d.ini" mesh.cells=100 \
    time.end=0.5 time.snapshots=0.5 >sweep.tsv
  at() { verify over last "$1" "rule == \"budget\" && every == 1 && tol == $2" <sweep.tsv; }
  holds "$(at error 1e-4) < $(at error 1e-2)"
  holds "$(at mean_viscous_share 1e-4) > $(at mean_viscous_share 1e-2)"
}
