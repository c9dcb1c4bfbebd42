#!/bin/bash
# Usage: tests/run.sh BUILD TEST...
# Runs each Bats file and unit test (named by its source) on BUILD, as many at once as there are
# cores. Prints a line for each, the output of those that fail, and the totals.
set -euo pipefail

# Reads TAP; prints a report, and appends "passed failed skipped" to the file of counts.
tally() {
  awk -v title="$1" -v status="$2" -v seconds="$3" -v counts="$COUNTS" '
    /^1\.\.[0-9]+$/ { planned = substr($0, 4) + 0; next }
    /^ok .*# skip/ { skipped++; next }
    /^ok / { passed++; next }
    /^not ok / { failed++ }
    { details = details "\n    " $0 }
    END {
      ran = passed + failed + skipped
      if (ran == 0 || ran != planned || (status != 0 && failed == 0)) {
        failed++
        details = details "\n    ran " ran " of " (planned + 0) " tests and ended with status " status
      }
      printf "%-6s %-44s %3d of %3d %4d s%s\n", failed ? "FAILED" : "ok", title, passed,
        passed + failed, seconds, failed ? details : ""
      print passed + 0, failed + 0, skipped + 0 >>counts
    }'
}

run_one() {
  local test=$1 output status=0 program
  if [[ $test == *.bats ]]; then program=(bats --tap "$test"); else program=("$DYMA_BUILD/${test%.c}"); fi
  output=$("${program[@]}" 2>&1 </dev/null) || status=$?
  tally "$test" "$status" "$SECONDS" <<<"$output"
}

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
COUNTS=$scratch/counts
touch "$COUNTS"
# Through a link, so that a test can give it to make even if the checkout's path has spaces.
DYMA_BUILD=$scratch/build
# Make knows a sanitized build by its folder's name.
[[ -z ${DYMA_SANITIZED:-} ]] || DYMA_BUILD=$scratch/sanitize
ln -s "$(realpath "$1")" "$DYMA_BUILD"
shift
export DYMA_BUILD COUNTS
export -f tally run_one

# A test that calls make starts afresh.
unset MAKEFLAGS MFLAGS MAKELEVEL
# Threads that spin while they wait would starve the other tests.
export OMP_WAIT_POLICY=passive
# A sanitizer's own status is 1, which would pass for that of a failed run.
export ASAN_OPTIONS=exitcode=99:allocator_may_return_null=1:malloc_context_size=12
export UBSAN_OPTIONS=exitcode=99:print_stacktrace=1

printf '%s\0' "$@" |
  xargs -0 -r -n 1 -P "$(getconf _NPROCESSORS_ONLN)" bash -c 'run_one "$@"' run_one || true

# A run that was killed before it could report counts as a failure.
awk -v runs=$# '
  { passed += $1; failed += $2; skipped += $3 }
  END {
    failed += runs - NR
    if (skipped) print skipped " skipped"
    print passed + 0 " passed, " failed " failed"
    exit failed > 0 || passed == 0
  }' "$COUNTS"
