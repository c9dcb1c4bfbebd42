# shellcheck shell=bash
# The same runs on each vector width that the processor has, by the levels of a portable build.
# BENCH_PORTABLE names that build's tools, unless they are those on the PATH.

PATH=${BENCH_PORTABLE:+$BENCH_PORTABLE:}$PATH

# A launcher refuses a level that the processor lacks, and a plain build knows only its own.
levels=()
for level in avx512 avx2 sse2; do
  status=0
  version=$(DYMA_VECTORS=$level dyma-run --version 2>&1) || status=$?
  ((status == 0 || status == 2)) || { echo "$version" >&2 && exit $status; }
  [[ $version != *"($level)" ]] || levels+=("$level")
done
((${#levels[@]} > 0)) || levels=("$(vectors)")

read -r -a small_step <<<"$(size '' 'mesh.cells=15,5 time.end=0.1')"
read -r -a small_hill <<<"$(size '' 'mesh.cells=10 time.step=0.025')"
read -r -a short_street <<<"$(size time.end=0.5 'time.end=0.002 mesh.cells=8 mesh.wake_size=0.3 mesh.far_size=0.5')"

time_widths() {
  local level degree
  for level in "${levels[@]}"; do
    export DYMA_VECTORS=$level
    for degree in 1 3; do sample "euler${degree}_$level" euler_stage $degree; done
    sample "step_$level" seconds solve step "$DATA/bench/forward-step.ini" "${small_step[@]}"
    sample "burgers2d_$level" seconds solve burgers2d "$DATA/burgers2d.ini" "${small_hill[@]}"
    sample "karman_$level" seconds solve karman "$DATA/karman.ini" "${short_street[@]}"
  done
}

rounds time_widths
for level in "${levels[@]}"; do
  for degree in 1 3; do figure "$level: Euler stage at degree $degree, per unknown" ns "euler${degree}_$level"; done
  figure "$level: forward step" s "step_$level"
  figure "$level: burgers2d" s "burgers2d_$level"
  figure "$level: the start of karman" s "karman_$level"
done
