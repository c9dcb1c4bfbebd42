# What all Bats files share. DYMA_BUILD is the build under test; `make test` sets it, and
# `make test-sanitized` sets DYMA_SANITIZED too.

ROOT=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
DYMA_BUILD=${DYMA_BUILD:-$ROOT/build}
PATH=$DYMA_BUILD/bin:$PATH
export ROOT DYMA_BUILD PATH

# Any command of a pipe fails the test. So one that stops reading early, as `head` and `grep -q` do,
# must not follow another: take `sed -n 1p`, plain `grep` and `count`.
set -o pipefail

# The shell drops the status of `<(...)`, and that of `$(...)` in an argument or in `[[ ]]`. So a
# subshell in which a command fails signals the test. Bats's own trap for ERR is kept.
watch_subshells() {
  local -a bats_trap
  eval "bats_trap=($(trap -p ERR))"
  trap 'exit 1' USR1
  # shellcheck disable=SC2064 # Bats's part is expanded now
  trap "${bats_trap[2]}; ((BASH_SUBSHELL == 0)) || fail_from_subshell" ERR
}

fail_from_subshell() {
  local depth=0
  echo "a subshell failed in '$BASH_COMMAND', at:"
  while caller $depth | grep -v bats-exec; do depth=$((depth + 1)); done
  kill -USR1 $$
} >&2

# A file that has a setup of its own calls this first.
enter_scratch() {
  watch_subshells
  mkdir "$BATS_TEST_TMPDIR/work" && cd "$BATS_TEST_TMPDIR/work" || return
}

setup() {
  enter_scratch
}

# Starts a test that would take too long under the sanitizers, and skips it there.
full_size() {
  [[ -z ${DYMA_SANITIZED:-} ]] || skip "full size"
}

# count [OPTION]... PATTERN [FILE]: as `grep -c`, but a count of 0 is no failure.
count() {
  grep -c "$@" || (($? == 1))
}

# column NAME: the values in that column of the table on standard input, one to a line.
column() {
  NAME=$1 awk -F '\t' '
    NR == 1 { for (k = 1; k <= NF; k++) if ($k == ENVIRON["NAME"]) found = k; next }
    found { print $found }
    END {
      if (found && NR > 1) exit
      print "the table has no values under " ENVIRON["NAME"] >"/dev/stderr"
      exit 1
    }'
}

# holds CONDITION: fails unless the awk condition is true. It may use abs(). One that names a field,
# such as '$1 < 2', must be true on each line of standard input, and there must be a line.
# To awk, NaN and Inf are unset variables or text, so they fail outright.
holds() {
  local abs='function abs(a) { return a < 0 ? -a : a }'
  local not_finite='(^|[^[:alnum:]_])([Nn]a[Nn]|[Ii]nf)([^[:alnum:]_]|$)'
  if [[ $1 =~ $not_finite ]]; then
    false
  elif [[ $1 == *'$'* ]]; then
    LC_ALL=C awk "$abs
      NF == 0 || /$not_finite/ || !($1) { print \"at line \" NR \": \" \$0; bad = 1; exit }
      END { exit bad || NR == 0 }" >&2
  else
    LC_ALL=C awk "$abs BEGIN { exit !($1) }"
  fi || {
    echo "does not hold: $1" >&2
    return 1
  }
}

# refused TEXT COMMAND...: the command exits with status 2, says one line that contains TEXT on
# standard error, prints nothing else, and leaves no new file in the current folder.
refused() {
  local text=$1 printed=$BATS_TEST_TMPDIR/refused.out before message code=0 fault=
  shift
  before=$(find . | sort)
  message=$("$@" 2>&1 >"$printed") || code=$?
  [[ $code -eq 2 ]] || fault+="the status is $code and not 2; "
  [[ $message == *"$text"* ]] || fault+="the message lacks '$text'; "
  [[ $message != *$'\n'* ]] || fault+="the message has several lines; "
  [[ ! -s $printed ]] || fault+="there is standard output; "
  [[ $(find . | sort) == "$before" ]] || fault+="a file came or went; "
  [[ -z $fault ]] || {
    printf '%s\n%sit said: %s\n' "$*" "$fault" "$message" >&2
    return 1
  }
}
