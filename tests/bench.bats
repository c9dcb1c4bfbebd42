#!/usr/bin/env bats
# The harness of `make bench`: its arithmetic and its tables. No time is judged.
# shellcheck disable=SC2016 # a row's text is expanded when it runs, and $1 in a condition is awk's

load helpers

bench() {
  QUICK=1 BENCH_CACHE=cache STEP67_SOURCE=absent FOAM_CASE=absent SU2_CFD=${STAND_IN:-absent} \
    "$ROOT/pipelines/bench/harness/bench.sh" run out "$@"
}

# found FIGURE COLUMN...: of out/bench.tsv, on one line.
found() {
  local name
  for name in "${@:2}"; do
    FIGURE=$1 awk -F '\t' 'NR == 1 || $2 == ENVIRON["FIGURE"]' out/bench.tsv | column "$name"
  done | paste -s -d '|'
}

# Each figure that the manual's tables take from the rows in out/bench.tsv is there. Those of other
# solvers and of other vector widths may be missing.
has_figures_of_manual() {
  awk -F '\t' 'NR == FNR { ran[$1]; has[$1 ": " $2]; next }
    { for (k = split($0, part, /[{}]/) - 1; k > 1; k -= 2) {
        sub(/ @.*/, "", part[k])
        if (!(substr(part[k], 1, index(part[k], ":") - 1) in ran) || part[k] ~ /SU2|Foam|peer|step-67|^widths/) continue
        checked++
        if (!(part[k] in has)) { print "no figure " part[k]; lacks = 1 }
    } }
    END { exit lacks || !checked }' out/bench.tsv "$ROOT/pipelines/packaging/tables.txt"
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
  has_figures_of_manual
  # The baselines run no estimator.
  grep -hE '^(reconstruct|estimate|mark)' out/tube/{full,simple}.log | holds '$2 == 0'
}

@test "the row of the forest runs at a small size" {
  full_size
  load mpi
  REPEATS=1 bench "$ROOT/pipelines/bench/forest.sh"
  found 'gain of two ranks in those' median | holds '$1 > 0'
  found 'the largest of eight ranks' median | holds '$1 > 1'
  has_figures_of_manual
}

@test "the steady rows run at a small size without SU2, and keep their references" {
  full_size
  REPEATS=1 bench "$ROOT"/pipelines/bench/steady-{cylinder,aerofoil,scale,parallel}.sh
  [[ $(<out/bench.tsv) != *NaN* && $(found SU2 note) == 'not installed|not installed' ]]
  # The published drags are about 1.5 for the cylinder and 0.0226 for the aerofoil.
  found "dyma's drag" median | tr '|' ' ' | holds 'abs($1/1.5 - 1) < 0.2 && abs($2/0.0226 - 1) < 0.2'
  column drag <cache/steady-cylinder-*.tsv | holds 'abs($1/1.5 - 1) < 0.03'
  found 'growth of the memory' median target | tr '|' ' ' | holds '$1 > 1 && $3 == 12'
  holds "abs($(found 'large mesh' median)/$(found 'small mesh' median)/$(found 'growth of the time' median) - 1) < 1e-4"
  has_figures_of_manual
  REPEATS=1 run bench "$ROOT/pipelines/bench/steady-cylinder.sh"
  [[ $status -eq 0 && $output != *making* ]]
}

@test "SU2's time counts until both of its forces stay within 0.1%" {
  settled() {
    printf '%s\n' '"Inner_Iter",  "CL"  ,  "CD"  ' "$@" |
      awk -v cells=7 -v seconds=10 -f "$ROOT/pipelines/bench/harness/settled.awk" | sed 1d | xargs
  }
  [[ $(settled '0, 4, 2' '1, 4, 2.003' '2, 4.003, 2.001' '3, 4, 2' '4, 4, 2') == '7 6 2 4 3' ]]
  [[ $(settled '0, 4, 2' '1, 4, 2' '2, 4.005, 2' '3, 4, 2' '4, 4, 2') == '7 8 2 4 4' ]]
  [[ $(settled '0, 3e-3, 2' '1, -1e-3, 2' '2, 1e-3, 2' '3, 0, 2') == '7 5 2 0 2' ]]
  run settled '0, 4, 2' '1, nan, nan'
  [[ $status -eq 1 && $output == *'no finite'* ]]
}

@test "a stand-in for SU2 gets a mesh, and is judged by the worse of its forces" {
  full_size
  command -v gmsh || skip 'no gmsh'
  export STAND_IN=$PWD/stand-in
  cat >stand-in <<'END'
#!/bin/sh
grep -q 'AOA= 1.25' "$1" && grep -q 'MARKER_TAG= farfield' mesh.su2 && printf '"CD","CL"\n0.02,1\n' >history.csv
END
  chmod +x stand-in
  REPEATS=1 bench "$ROOT/pipelines/bench/steady-aerofoil.sh"
  local error
  error=$(found "SU2's relative error" median)
  column lift <cache/steady-aerofoil-*.tsv | holds "abs(1/\$1 - 1 - $error) < 1e-4"
  found "dyma's relative error" median | holds "abs(\$1/$error - $(found "dyma's error over SU2's" median)) < 1e-4"
  [[ $(found "dyma's error over SU2's" met) == yes && $(found 'gain over SU2' target met) == '>= 2|no' ]]
  STAND_IN=false REPEATS=1 run bench "$ROOT/pipelines/bench/steady-aerofoil.sh"
  [[ $status -eq 1 && $output == *su2.log* && $(found broken row) == steady-aerofoil ]]
}
