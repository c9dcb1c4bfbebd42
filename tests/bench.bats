#!/usr/bin/env bats
# The harness of `make bench`: its arithmetic and its tables. No time is judged.
# shellcheck disable=SC2016 # a row's text is expanded when it runs, and $1 in a condition is awk's

load helpers

bench() {
  QUICK=1 BENCH_CACHE=cache STEP67_SOURCE=absent FOAM_CASE=absent "$ROOT/pipelines/bench/harness/bench.sh" run out "$@"
}

# found FIGURE COLUMN...: of out/bench.tsv, on one line.
found() {
  local name
  for name in "${@:2}"; do
    FIGURE=$1 awk -F '\t' 'NR == 1 || $2 == ENVIRON["FIGURE"]' out/bench.tsv | column "$name"
  done | paste -s -d '|'
}

@test "a ratio is taken within each round, and its median meets the target or misses it" {
  cat >sums.sh <<'ROW'
tops=(- 30 4 100 18) bottoms=(- 10 4 5 2)
take() {
  sample top echo "${tops[ROUND]}"
  sample bottom echo "${bottoms[ROUND]}"
  if long_round; then sample slow echo 60; fi
}
rounds take
sample lost echo nan
figure ratio '' top/bottom '<= 5'
figure 'gain over the full model' '' slow/bottom '>= 12'
figure long s slow
figure lost '' lost '<= 1'
ROW
  REPEATS=3 bench sums.sh
  [[ $(found ratio median least most runs met) == '3|1|20|3|yes' ]]
  [[ $(found 'gain over the full model' median least most met) == '12|6|15|yes' ]]
  [[ $(found 'best gain over the full model' median target met note) == '12|>= 2|yes|sums' ]]
  [[ $(found lost median met) == 'NaN|no' ]]
  grep -E '^  long +60 s +\(run once\)$' out/bench.txt
  REPEATS=4 bench sums.sh
  [[ $(found ratio median runs met) == '6|4|no' ]]
  [[ $(tail -n 1 out/bench.txt) == '2 targets met, 2 missed' ]]
}

@test "a row that breaks fails the benchmark, and the others are kept" {
  echo 'sample time seconds false; figure never s time' >bad.sh
  echo 'sample two echo 2; figure square "" two^2' >good.sh
  run bench bad.sh good.sh
  [[ $status -eq 1 && $(found broken row) == bad && $(found square median) == 4 ]]
  [[ $(<out/bench.tsv) != *never* ]]
  refused 'no row absent.sh' bench absent.sh
  REPEATS=0 refused REPEATS bench good.sh
}

@test "the rows run at a small size, and say which peer is missing" {
  full_size
  REPEATS=1 bench "$ROOT"/pipelines/bench/{tube,vortex,memory,forward-step,widths,defaults}.sh
  awk -F '\t' '{ print NF }' out/bench.tsv | holds '$1 == 10'
  [[ $(<out/bench.tsv) != *NaN* ]]
  [[ -n $(found processor note) && -s cache/forward-step-10-to-0.01.tsv ]]
  [[ $(found rhoCentralFoam note) == 'not installed' && $(found 'step-67 at degree 3' note) == 'not installed' ]]
  for name in 'adaptive run' 'full model' 'simple model' 'mean viscous share' \
    'adaptive over s T_full + (1 - s) T_simple'; do
    found "$name" median
  done | xargs | holds 'abs($1/($4*$2 + (1 - $4)*$3)/$5 - 1) < 1e-4'
  found "$(dyma-run --version | sed 's/.*(//; s/)//'): forward step" median | holds '$1 > 0'
  # The baselines run no estimator.
  grep -hE '^(reconstruct|estimate|mark)' out/tube/{full,simple}.log | holds '$2 == 0'
}
