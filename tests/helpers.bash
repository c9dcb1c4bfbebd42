# What all Bats files share. DYMA_BUILD is the build under test; `make test` sets it, and
# `make test-sanitized` sets DYMA_SANITIZED too.

ROOT=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
DYMA_BUILD=${DYMA_BUILD:-$ROOT/build}
PATH=$DYMA_BUILD/bin:$PATH
export ROOT DYMA_BUILD PATH

# A file that has a setup of its own calls this first.
enter_scratch() {
  mkdir "$BATS_TEST_TMPDIR/work" && cd "$BATS_TEST_TMPDIR/work" || return
}

setup() {
  enter_scratch
}

# Starts a test that would take too long under the sanitizers, and skips it there.
full_size() {
  [[ -z ${DYMA_SANITIZED:-} ]] || skip "full size"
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
