#!/bin/bash
# `verify.sh check SCRIPT FOLDER` runs one check in FOLDER, and leaves its figures in figures.tsv
# there. `verify.sh judge TABLE` prints such figures, and fails if one is out of its range.
# A check is a script that calls the functions below and in measure.sh. With QUICK set, it runs
# small and draws nothing. Its cases lie in data/verify, or in data/SUITE if that is set.
# shellcheck source=pipelines/common/strict.sh
source "$(dirname "$0")/../../common/strict.sh"
export LC_ALL=C.UTF-8
PIPELINES=$(cd "$(dirname "$0")/../.." && pwd)
CASES=$PIPELINES/../data/${SUITE:-verify}
# shellcheck source=pipelines/common/measure.sh
source "$PIPELINES/common/measure.sh"

# figure NAME VALUE LOW HIGH: records a figure with its range. An open end is -inf or inf.
figure() {
  printf '%s\t%s\t%s\t%s\t%s\n' "$CHECK" "$@" >>figures.draft
}

# solve CASE [SECTION.KEY=VALUE | --OPTION]...: runs a case into run/. Options go to dyma-init.
solve() {
  local word assignments=() options=()
  for word in "${@:2}"; do
    if [[ $word == --* ]]; then options+=("$word"); else assignments+=("--set=$word"); fi
  done
  echo "$1" >>cases.txt
  if ((${#options[@]} == 0)); then
    dyma-run "$CASES/$1" "${assignments[@]}" --force -d run
  else
    dyma-mesh "$CASES/$1" "${assignments[@]}" | dyma-init "${options[@]}" | dyma-run --force -d run
  fi >/dev/null
}

# settle CASE [SECTION.KEY=VALUE]...: finds its steady state, into run/.
settle() {
  local assignments=("${@:2}")
  echo "$1" >>cases.txt
  dyma-steady "$CASES/$1" "${assignments[@]/#/--set=}" --quiet --force -d run >/dev/null
}

# The history of the last run.
past() {
  dyma-table run/history.nc
}

# errors REFERENCE: the norms of the last run's error. The reference is the name of an exact
# solution, or lines of FIELD=FORMULA.
errors() {
  local formulas
  mapfile -t formulas <<<"$1"
  if [[ $1 == *=* ]]; then
    dyma-compare run/final.nc "${formulas[@]/#/--exact=}"
  else
    dyma-compare run/final.nc --solution="$1"
  fi
}

# error NORM FIELD REFERENCE
error() {
  errors "$3" | over last "$1" "field == \"$2\""
}

# formulas CASE SECTION: the fields that a section gives, as a reference.
formulas() {
  awk -v section="[$2]" '/^\[/ { inside = $1 == section }
    inside && /=/ && $1 != "type" { gsub(/ /, ""); print }' "$CASES/$1"
}

# convergence TABLE NORM REFERENCE DEGREE:CELLS,CELLS... CASE [ARGUMENT]...: solves on each mesh,
# and adds each primitive field's error and order to TABLE.tsv. The last run stays.
convergence() {
  local table=$1.tsv norm=$2 reference=$3 degree=${4%:*} meshes cells
  IFS=, read -r -a meshes <<<"${4#*:}"
  [[ -e $table ]] || printf 'degree\tcells\tfield\tnorm\terror\torder\n' >"$table"
  for cells in "${meshes[@]}"; do
    solve "${@:5}" scheme.degree="$degree" mesh.cells="$cells"
    errors "$reference" | sed "1d; /^momentum\|^energy\|^discharge/d; s/^/$cells\t/"
  done | awk -v OFS='\t' -v degree="$degree" -v norm="$norm" '{
    error = norm == "l1" ? $3 : norm == "l2" ? $4 : $5
    order = $2 in last ? log(last[$2]/error)/log($1/cells[$2]) : "nan"
    print degree, $1, $2, norm, error, order
    last[$2] = error; cells[$2] = $1
  }' >>"$table"
  [[ -n ${QUICK:-} ]] || gnuplot --default-settings -e "format = 'png'; table = '$1'" \
    "$PIPELINES/gnuplot/style.gp" "$PIPELINES/gnuplot/verify.gp" | cat >"$1.png"
}

# full_order TABLE REFERENCE 'DEGREE:CELLS,CELLS...'... CASE [ARGUMENT]...: the slowest field must
# converge in L² at the order q + 1 between the last two meshes. A much higher order would show that
# something, such as a limiter, has spoilt the coarser one.
full_order() {
  local series degree order
  for series in $3; do
    degree=${series%:*}
    convergence "$1" l2 "$2" "$series" "${@:4}"
    order=$(over least order "degree == $degree && cells == ${series##*,}" <"$1.tsv")
    figure "$1, degree $degree: order" "$order" "$degree.8" "$((degree + 1)).5"
  done
}

# positive NAME: density and pressure, in each row of the last run's history.
positive() {
  figure "$1: least density or pressure" \
    "$(past | over least 'min_density < min_pressure ? min_density : min_pressure')" 1e-300 inf
}

# picture NAME [OPTION]...: draws the last run with dyma-plot.
picture() {
  [[ -n ${QUICK:-} ]] || dyma-plot run/final.nc -o "$1.png" "${@:2}"
}

# curve X Y [CONDITION]: two columns from the table on standard input; see `each`.
curve() {
  local table
  table=$(cat)
  paste <(each "$1" "${3:-}" <<<"$table") <(each "$2" "${3:-}" <<<"$table")
}

# chart NAME X Y SOURCE: draws the curve NAME.tsv with NAME-reference.tsv, which is from
# SOURCE. A short reference is drawn as points.
chart() {
  [[ -n ${QUICK:-} ]] || gnuplot --default-settings \
    -e "format = 'png'; name = '$1'; across = '$2'; up = '$3'; source = \"$4\"" \
    "$PIPELINES/gnuplot/style.gp" "$PIPELINES/gnuplot/validate.gp" | cat >"$1.png"
}

# near NAME VALUE LOW HIGH SHARE: a figure that may pass a published range by a share of it.
near() {
  figure "$1" "$2" "$(calculate "$3 - $5*sqrt(($3)^2)" | xargs printf %.5g)" \
    "$(calculate "$4 + $5*sqrt(($4)^2)" | xargs printf %.5g)"
}

check() {
  local script
  script=$(realpath "$1")
  CHECK=$(basename "$1" .sh)
  rm -rf "$2" && mkdir -p "$2" && cd "$2"
  printf 'check\tfigure\tvalue\tlow\thigh\n' >figures.draft
  # shellcheck source=/dev/null
  source "$script"
  mv figures.draft figures.tsv
}

# A value that is not a finite number is in no range.
judge() {
  awk -F '\t' '
    FNR == 1 { next }
    {
      good = $3 ~ /^[-+]?[0-9.]+(e[-+]?[0-9]+)?$/ && ($4 == "-inf" || $3 >= $4 + 0) &&
             ($5 == "inf" || $3 <= $5 + 0)
      printf "%-6s %-12s %-58s %10s  in [%s, %s]\n", good ? "ok" : "FAILED", $1, $2,
        $3 ~ /[0-9]/ ? sprintf("%.4g", $3) : $3, $4, $5
      passed += good; failed += !good
    }
    END { print passed + 0 " in range, " failed + 0 " out of range"; exit failed || !passed }' "$@"
}

"$@"
