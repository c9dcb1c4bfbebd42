#!/usr/bin/env bats
# dyma-run --profile.
# shellcheck disable=SC2016 # $1 in a condition is awk's

load helpers

# entry ROW COLUMN: of profile.tsv.
entry() {
  grep -E "^(name|$1)	" profile.tsv | column "$2"
}

@test "the profile counts the work, splits all of the time, and changes no result" {
  local run=(dyma-run "$ROOT/data/verify/vortex.ini" --set mesh.cells=6 --set time.step=0.01
    --set time.end=0.1 --set adapt.every=5)
  "${run[@]}" -d plain >plain.tsv
  "${run[@]}" -d profiled --profile >profiled.tsv 2>profile.tsv
  cmp plain.tsv profiled.tsv
  cmp plain/final.nc profiled/final.nc
  [[ $(entry 'start|step|reconstruct|estimate|mark|refine' count | xargs) == '1 10 2 2 2 0' ]]
  # 36 cells of 4 nodes and 4 fields.
  [[ $(entry 'steps|stages|unknown_stages|most_unknowns' count | xargs) == '10 30 17280 576' ]]
  entry peak_bytes count | holds '$1 > 8 * 576'
  entry 'start|step|reconstruct|estimate|mark|refine|record|rest' share | xargs |
    holds 'abs($1 + $2 + $3 + $4 + $5 + $6 + $7 + $8 - 1) < 1e-3 && $8 >= 0'
}

@test "the profile follows a mesh that changes" {
  dyma-run "$ROOT/data/verify/forward-step.ini" --set mesh.cells=15,5 --set time.end=0.02 \
    --set adapt.every=1 --set adapt.levels=1 -d run --profile >/dev/null 2>profile.tsv
  # A row of the history has the cells of the next step.
  dyma-table run/history.nc | column cells | sed '$d' >counts
  holds "$(sort -u counts | wc -l) > 1 && $(entry refine count) > 0"
  holds "$(entry unknown_stages count) == 3 * 16 * ($(paste -s -d + counts))"
}

@test "the profile counts the diffusions of each variable, and a run on its own never waits" {
  dyma-run "$ROOT/data/verify/vortex.ini" --set={mesh.cells=6,time.step=0.01,time.end=0.1} \
    --set={model.viscosity=1e-3,adapt.model=full,adapt.every=0,scheme.stepper=ssp3} \
    -d run --profile >/dev/null 2>profile.tsv
  # Two velocities and the temperature, in each of 30 stages.
  holds "$(entry diffusions count) == 90 && $(entry most_waiting seconds) == 0"
  holds "$(entry last_turn seconds) > 0"
}
