# shellcheck shell=bash
# What the checks of verify.sh and the rows of bench.sh are both written with.

# size FULL QUICK: one of the two.
size() {
  if [[ -z ${QUICK:-} ]]; then echo "$1"; else echo "$2"; fi
}

# Awk takes the words nan and inf for variables that are 0, and a field that holds one for text.
NOT_FINITE='(^|[^[:alnum:]_"])([Nn]a[Nn]|[Ii]nf)($|[^[:alnum:]_"])'

calculate() {
  if [[ $1 =~ $NOT_FINITE ]]; then echo nan; else awk -v OFMT=%.17g "BEGIN { print ($1) }"; fi
}

# each EXPRESSION [CONDITION]: its value in those rows of the table on standard input that meet the
# condition. Both are awk, with the columns' names as variables. Where either uses a number that is
# not finite, the value is nan.
each() {
  local names k fields='' in_value=0 in_condition=0 word
  IFS=$'\t' read -r -a names
  [[ ! $1 =~ $NOT_FINITE ]] || in_value=1
  for k in "${!names[@]}"; do
    fields+="${names[k]} = \$$((k + 1)); "
    word="(^|[^[:alnum:]_\"])${names[k]}($|[^[:alnum:]_\"])"
    [[ ! $1 =~ $word ]] || in_value+=" || not_finite(${names[k]})"
    [[ ! ${2:-} =~ $word ]] || in_condition+=" || not_finite(${names[k]})"
  done
  awk -F '\t' -v OFMT=%.17g "
    function abs(a) { return a < 0 ? -a : a }
    function not_finite(a) { return tolower(a) ~ /^[-+]?(nan|inf)\$/ }
    { $fields }
    $in_condition { print \"nan\"; next }
    ${2:-1} { print (($in_value) ? \"nan\" : ($1)) }"
}

# pick least|most|last: one of the numbers on standard input. If there is none, or if any line holds
# something else, it is nan.
pick() {
  awk -v pick="$1" '
    !/^[-+]?[0-9.]+(e[-+]?[0-9]+)?$/ { broken = 1 }
    NR == 1 || pick == "last" || (pick == "most" ? $0 > best : $0 < best) { best = $0 }
    END { print NR && !broken ? best : "nan" }'
}

# over least|most|last EXPRESSION [CONDITION]: one of the values of `each`.
over() {
  each "${@:2}" | pick "$1"
}
