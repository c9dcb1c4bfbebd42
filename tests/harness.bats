# The test runner and the helpers must be able to fail.
# shellcheck disable=SC2016 # the conditions are awk's

load helpers

# program NAME SCRIPT: a stand-in for a unit test.
program() {
  mkdir -p build
  printf '#!/bin/sh\n%s\n' "$2" >"build/$1"
  chmod +x "build/$1"
}

fails() {
  if "$@"; then return 1; fi
}

@test "the runner adds up its programs and leaves skipped tests out" {
  program good 'printf "1..2\nok 1 a\nok 2 b\n"'
  program skips 'printf "1..2\nok 1 a\nok 2 b # skip\n"'
  run "$ROOT/tests/run.sh" build good.c skips.c
  [ "$status" -eq 0 ]
  [ "${lines[-1]}" = "3 passed, 0 failed" ]
}

@test "the runner fails a program that fails, stops short, leaks, is empty or is missing" {
  program wrong 'printf "1..1\nnot ok 1 a\n"; exit 1'
  program short 'printf "1..2\nok 1 a\n"'
  program leaky 'printf "1..1\nok 1 a\n"; exit 99'
  program empty 'echo 1..0'
  run "$ROOT/tests/run.sh" build wrong.c short.c leaky.c empty.c missing.c
  [ "$status" -eq 1 ]
  [ "${lines[-1]}" = "2 passed, 5 failed" ]
}

@test "column picks by name, and fails without values" {
  [ "$(column b <<<$'a\tb\n1\t2\n3\t4')" = $'2\n4' ]
  fails column c <<<$'a\tb\n1\t2'
  fails column a <<<$'a\tb'
}

@test "holds fails on a false, empty or non-finite comparison" {
  holds 'abs(-1e-3) < 2e-3'
  holds '$1 < 3' <<<$'1\n2'
  fails holds '2 < 1'
  fails holds ' < 1'
  fails holds '-nan < 1'
  fails holds '$1 < 2' <<<$'1\n2'
  fails holds '$1 < 2' <<<'-nan'
  fails holds 'NaN < 1'
  fails holds '$1 > 0' <<<'NaN'
  fails holds '$2 > 0' <<<$'1\tInf'
  fails holds '$1 < 2' <<<''
  fails holds '$1 < 2' </dev/null
}

@test "refused wants status 2, one line with the text, and no file" {
  refused bad sh -c 'echo bad >&2; exit 2'
  fails refused bad sh -c 'echo bad >&2; exit 1'
  fails refused bad sh -c 'echo other >&2; exit 2'
  fails refused bad sh -c 'echo bad >&2; echo more >&2; exit 2'
  fails refused bad sh -c 'echo bad >&2; touch file; exit 2'
}

@test "a failure in a pipe or in a substitution fails a test, also with a setup of its own" {
  local line lost=('false | cat' '[[ $(echo a; false) == a ]]' 'cat <(false | cat)' 'local a=$(false)'
    'echo "$(false; true)"' 'diff <(false) <(false)')
  {
    printf 'load "$ROOT/tests/helpers"\nsetup() { enter_scratch; }\n'
    for line in 'true | cat; [[ $(count a <(echo b)) == 0 ]]; run false; a=$(false) || true' "${lost[@]}"; do
      printf '@test %q {\n%s\ntrue\n}\n' "$((++number))" "$line"
    done
  } >inner.bats
  run "$ROOT/tests/run.sh" . inner.bats
  [ "${lines[-1]}" = "1 passed, ${#lost[@]} failed" ]
  [[ $output != *"not ok 1 "* ]]
}
