#!/usr/bin/env bats
# The paper's Tests 1 and 2, from the shipped case files at their full size.
# shellcheck disable=SC2016 # $1 in a condition is awk's
load helpers

# run_both CASE BOUND: the adaptive and the full run are that close in L² at all six snapshots.
run_both() {
  dyma-run "$ROOT/data/$1.ini" -d adaptive >/dev/null
  dyma-run "$ROOT/data/$1.ini" -d full --set adapt.model=full --set adapt.every=0 >/dev/null
  dyma-table adaptive/history.nc >history.tsv
  for name in snapshot-000{0..5}.nc; do
    dyma-compare "adaptive/$name" "full/$name" | column l2 | holds "\$1 <= $2"
  done
}

over_time() {
  paste <(column time <history.tsv) <(column "$1" <history.tsv)
}

@test "Test 1 follows the closed form of E_M, switches on time, and stays near Cole-Hopf" {
  full_size
  run_both burgers1d 1.2e-2
  over_time viscous_share | awk '$2 > 0 && !seen++' | holds 'abs($1 - 0.578) <= 0.005'
  # While all cells are simple, E_M = 2πε(1 - √(1 - t²))/t.
  over_time e_model | awk '$1 > 0 && $1 < 0.573' |
    holds 'abs($2*$1/(0.01*atan2(0, -1)*(1 - sqrt(1 - $1^2))) - 1) <= 0.01'
  # The paper's figure for t = 1.1625 has one region round the layer, which lies at both ends.
  dyma-table adaptive/snapshot-0002.nc --cells >cells.tsv
  [[ $(column model <cells.tsv | uniq | xargs) == '1 0 1' ]]
  dyma-table adaptive/final.nc | column viscous_share | holds '$1 > 0 && $1 < 0.03'
  dyma-compare full/final.nc --solution cole-hopf | column l2 | holds '$1 <= 3e-3'
}

@test "Test 2 stays in range, symmetric, and near the full run" {
  full_size
  run_both burgers2d 5e-2
  column min_u <history.tsv | holds '$1 >= -0.02'
  column max_u <history.tsv | holds '$1 <= 1.02'
  dyma-table adaptive/final.nc --cells | tail -n +2 | cut -f 1-5 >cells
  paste <(sort -g -k 1,1 -k 2,2 cells) <(sort -g -k 2,2 -k 1,1 cells) |
    holds '$1 == $7 && $2 == $6 && abs($3 - $8) < 1e-8 && $4 == $9'
  dyma-table adaptive/final.nc | column viscous_share | holds '$1 > 0 && $1 < 1'
}
