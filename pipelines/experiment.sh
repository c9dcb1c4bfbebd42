#!/bin/bash
# The recipes of experiment.mk: `experiment.sh STEP ARGUMENTS`, with the tools in the folder BIN.
# Each output is drafted under another name, so an interrupted step leaves no false target.
set -euo pipefail
shopt -s nullglob
export LC_ALL=C.UTF-8
PATH=$BIN:$PATH
draft=
trap 'rm -f "$draft"' EXIT

# Splits SET into the array `assignments`. A word that starts no assignment belongs to the value
# before it, as in SET='mesh.cells=40, 20 adapt.tol=1e-3'.
read_variation() {
  local word words
  assignments=()
  read -r -d '' -a words <<<"${SET:-}" || true
  for word in "${words[@]}"; do
    if [[ $word =~ ^[[:alpha:]]+\.[[:alnum:]_.-]+= || ${#assignments[@]} -eq 0 ]]; then
      assignments+=("$word")
    else
      assignments[-1]+=" $word"
    fi
  done
}

# Prints an assignment that takes away each key of a case file's [adapt] section.
without_adapt_keys() {
  awk '{ $0 = tolower($0); gsub(/[ \t\r]/, "") }
    /^\[/ { adapt = /^\[adapt\]/ }
    adapt && match($0, /^[a-z_]+=/) && !/^(model|every)=/ { print "adapt." substr($0, 1, RLENGTH) }' <"$1"
}

# first_state TARGET ASSIGNMENT...: of `case_file`. Leaves the target alone if it is that already.
first_state() {
  local target=$1
  shift
  draft=$target.draft
  dyma-mesh "$case_file" "${@/#/--set=}" -o "$draft"
  dyma-init "$draft" "${init_options[@]}" -o "$draft"
  if cmp -s "$draft" "$target"; then rm "$draft"; else mv "$draft" "$target"; fi
}

# Prints the name of an exact solution if it solves the case of a state, and says why if not.
# usable_solution STATE NAME
usable_solution() {
  [[ -n $2 ]] || return 0
  if dyma-compare "$1" --solution "$2" >/dev/null; then echo "$2"; else echo "going on without $2" >&2; fi
}

# start CASE FOLDER SOLUTION [OPTION...]
# The full run gets no key of [adapt], so it outlasts their changes.
start() {
  local case_file=$1 folder=$2 init_options=("${@:4}") assignment full
  read_variation
  first_state "$folder/adaptive-start.nc" "${assignments[@]}"
  mapfile -t full < <(without_adapt_keys "$case_file")
  for assignment in "${assignments[@]}"; do
    [[ ${assignment,,} == adapt.* ]] || full+=("$assignment")
  done
  first_state "$folder/full-start.nc" "${full[@]}" adapt.model=full adapt.every=0
  usable_solution "$folder/full-start.nc" "$3" >"$folder/solution.txt"
}

# run FOLDER RUN: also removes old figures and tables, since not all of them may be made again.
run() {
  local run=$1/$2
  rm -rf "$run.files" "$run"
  [[ $2 == full ]] || rm -f "$1"/{solution,error}-[0-9]*.{png,svg,pdf}
  rm -f "$run"-vs-*.tsv
  dyma-run "$run-start.nc" -d "$run" >/dev/null
  draft=$run.files.draft
  (cd "$run" && printf '%s\n' *.nc) >"$draft"
  mv "$draft" "$run.files"
}

# summaries FOLDER TARGET
summaries() {
  local states=("$1"/adaptive/snapshot-*.nc)
  dyma-table "${states[@]:-$1/adaptive/final.nc}" -o "$2"
}

# Prints the time and the name of each state of a run, once for each time and in their order.
states_by_time() {
  local states=("$1"/{snapshot,frame}-*.nc "$1/final.nc")
  dyma-table "${states[@]}" | awk 'NR > 1 { print $1 }' |
    paste - <(printf '%s\n' "${states[@]##*/}") | sort -s -u -g -k 1,1
}

# errors RUN REFERENCE TARGET: the reference is another run's folder, or an exact solution's name.
errors() {
  local time name reference
  draft=$3.draft
  printf 'time\tfield\tl1\tl2\tlinf\n' >"$draft"
  states_by_time "$1" | while read -r time name; do
    if [[ $2 == */* ]]; then reference=$2/$name; else reference=--solution=$2; fi
    dyma-compare "$1/$name" "$reference" | sed "1d; s/^/$time\t/"
  done >>"$draft"
  mv "$draft" "$3"
}

# history FOLDER FIELD SOLUTION TARGET
history() {
  draft=$4.draft
  gnuplot --default-settings -e "format = '${4##*.}'; folder = '$1'; field = '$2'; solution = '$3'" \
    pipelines/style.gp pipelines/history.gp >"$draft"
  mv "$draft" "$4"
}

"$@"
