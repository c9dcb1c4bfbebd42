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

slower_half() {
  { loop_seconds first && loop_seconds second; } | pick most
}

# The halves' throughputs add, so their time is the harmonic mean.
time_flow() {
  local first
  solve first "$blasts" "${half[@]}" "${setting[@]}" &
  first=$!
  solve second "$blasts" "${half[@]}" "${setting[@]}"
  wait $first
  sample "${flow}_halves" calculate "2/(1/$(loop_seconds first) + 1/$(loop_seconds second))"
  sample "${flow}_slower" slower_half
  together threads env OMP_NUM_THREADS=2
  together ranks mpirun --allow-run-as-root --oversubscribe -n 2
  sample "${flow}_least_waiting" profiled ranks 'least_waiting/(total - start - record)'
  sample "${flow}_most_waiting" profiled ranks 'most_waiting/(total - start - record)'
}

for flow in euler adaptive; do
  setting=()
  [[ $flow == adaptive ]] || setting=(adapt.model=simple adapt.every=0 time.end="$(size 0.1 0.02)")
  rounds time_flow
  figure "$flow: two halves side by side" s ${flow}_halves
  figure "$flow: that over the slower half" '' ${flow}_halves/${flow}_slower '' \
    'the most that ranks with equal work can reach'
  for way in threads ranks; do
    figure "$flow: throughput of two $way over that" '' ${flow}_halves/${flow}_$way '>= 0.9'
  done
  for rank in least most; do
    figure "$flow: share of waiting, in the rank with $rank" '' ${flow}_${rank}_waiting
  done
done
