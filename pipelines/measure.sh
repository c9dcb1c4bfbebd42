# shellcheck shell=bash
# What the checks of verify.sh and the rows of bench.sh are both written with.

# size FULL QUICK: one of the two.
size() {
  if [[ -z ${QUICK:-} ]]; then echo "$1"; else echo "$2"; fi
}

calculate() {
  awk -v OFMT=%.17g "BEGIN { print ($1) }"
}

# each EXPRESSION [CONDITION]: its value in those rows of the table on standard input that meet the
# condition. Both are awk, with the columns' names as variables.
each() {
  local names k fields=
  IFS=$'\t' read -r -a names
  for k in "${!names[@]}"; do fields+="${names[k]} = \$$((k + 1)); "; done
  awk -F '\t' -v OFMT=%.17g "
    function abs(a) { return a < 0 ? -a : a }
    { $fields }
    ${2:-1} { print ($1) }"
}

# over least|most|last EXPRESSION [CONDITION]: one of those values. No row gives nan.
over() {
  each "${@:2}" | awk -v pick="$1" '
    /nan/ { broken = 1 }
    NR == 1 || pick == "last" || (pick == "most" ? $0 > best : $0 < best) { best = $0 }
    END { print NR && !broken ? best : "nan" }'
}
