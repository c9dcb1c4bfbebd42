# shellcheck shell=bash
# Two threads and two ranks on 100,000 cells, against two runs of half of them side by side.
# shellcheck disable=SC2034 # solve reads the launcher

read -r -a whole <<<"$(tiles "$(size 8 2)" "$(size 5 1)")"
read -r -a half <<<"$(tiles "$(size 4 1)" "$(size 5 1)")"
blasts=$DATA/bench/blasts.ini

loop_seconds() {
  profiled "$1" 'total - start - record'
}

# together NAME LAUNCHER...
together() {
  local launcher=("${@:2}")
  solve "$1" "$blasts" "${whole[@]}" "${setting[@]}"
  sample "${flow}_$1" loop_seconds "$1"
}

# The halves' throughputs add, so their time is the harmonic mean.
time_flow() {
  local first
  solve first "$blasts" "${half[@]}" "${setting[@]}" &
  first=$!
  solve second "$blasts" "${half[@]}" "${setting[@]}"
  wait $first
  sample "${flow}_halves" calculate "2/(1/$(loop_seconds first) + 1/$(loop_seconds second))"
  together threads env OMP_NUM_THREADS=2
  together ranks mpirun --allow-run-as-root --oversubscribe -n 2
}

for flow in euler adaptive; do
  setting=()
  [[ $flow == adaptive ]] || setting=(adapt.model=simple adapt.every=0 time.end="$(size 0.1 0.02)")
  rounds time_flow
  figure "$flow: two halves side by side" s ${flow}_halves
  for way in threads ranks; do
    figure "$flow: throughput of two $way over that" '' ${flow}_halves/${flow}_$way '>= 0.9'
  done
done
