#!/bin/bash
# The recipes of experiment.mk: `experiment.sh STEP ARGUMENTS`, with the tools in the folder BIN.
# Each output is drafted under another name, so an interrupted step leaves no false target.
# shellcheck source=pipelines/common/strict.sh
source "$(dirname "$0")/common/strict.sh"
# shellcheck source=pipelines/common/variation.sh
source "$(dirname "$0")/common/variation.sh"
shopt -s nullglob
export LC_ALL=C.UTF-8
PATH=$BIN:$PATH
draft=
trap 'rm -f "$draft"' EXIT

# Prints the keys of the [adapt] section of `case_file` as assignments.
adapt_keys() {
  awk '{ sub(/[#;].*/, ""); $0 = tolower($0); gsub(/[ \t\r]/, "") }
    /^\[/ { adapt = /^\[adapt\]/ }
    adapt && /^[a-z_]+=/ { print "adapt." $0 }' <"$case_file"
}

# Prints the value that `case_file` and `assignments` give to a key of [adapt], if any.
adapt_value() {
  { adapt_keys && printf '%s\n' "${assignments[@],,}"; } | sed -n "s/^adapt\.$1= *//p" | tail -n 1
}

# reference_keys KEPT: sets `reference` to the variation for a run of the full model. Of the keys of
# [adapt] it keeps only those that the pattern matches, so changing another does not repeat the run.
reference_keys() {
  local kept="^adapt\\.($1)=" assignment
  reference=()
  while read -r assignment; do
    [[ $assignment =~ $kept ]] || reference+=("${assignment%%=*}=")
  done < <(adapt_keys)
  for assignment in "${assignments[@]}"; do
    [[ ${assignment,,} == adapt.* && ! ${assignment,,} =~ $kept ]] || reference+=("$assignment")
  done
  reference+=(adapt.model=full)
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

# Prints the name of an exact solution if it solves the case of a state, and says why if not. Only
# the tool's refusal means that it does not; any other failure ends the step.
# usable_solution STATE NAME
usable_solution() {
  [[ -n $2 ]] || return 0
  local status=0
  dyma-compare "$1" --solution "$2" >/dev/null || status=$?
  case $status in
  0) echo "$2" ;;
  2) echo "going on without $2" >&2 ;;
  *) return $status ;;
  esac
}

# input_checksums STATE...: of the files that their cases name. A state has its case as text in a
# standard form, where a path starts from the folder of `case_file` or, if SET gave it, from this one.
input_checksums() {
  local name file
  { LC_ALL=C grep --text --no-filename --max-count=1 '^file = ' "$@" || (($? == 1)); } | sort -u |
    LC_ALL=C sed 's/^file = //; /^"/ { s/^"//; s/"$//; s/""/"/g }' | while LC_ALL=C read -r name; do
    for file in "$name" "$(dirname "$case_file")/$name"; do
      [[ ! -f $file ]] || sha256sum -- "$file"
    done
  done
}

# start CASE FOLDER SOLUTION FULL [OPTION...]
# The full run needs estimates only if it adapts its mesh.
start() {
  local case_file=$1 folder=$2 init_options=("${@:5}") full marking
  read -r -a full <<<"$4"
  read_variation
  first_state "$folder/adaptive-start.nc" "${assignments[@]}"
  marking=$(adapt_value mesh)
  if [[ $marking =~ maximum|bulk ]]; then
    reference_keys 'every|levels|mesh.*|reference.*'
  else
    reference_keys ''
    reference+=(adapt.every=0)
  fi
  first_state "$folder/full-start.nc" "${full[@]}" "${reference[@]}"
  draft=$folder/solution.txt.draft
  usable_solution "$folder/full-start.nc" "$3" >"$draft"
  mv "$draft" "$folder/solution.txt"
  draft=$folder/.inputs.draft
  input_checksums "$folder"/{adaptive,full}-start.nc >"$draft"
  mv "$draft" "$folder/.inputs"
}

# start_finest CASE FOLDER FULL [OPTION...]
start_finest() {
  local case_file=$1 folder=$2 init_options=("${@:4}") full levels
  read -r -a full <<<"$3"
  read_variation
  levels=$(adapt_value levels)
  if [[ -z $levels ]]; then
    echo "$case_file: the finest mesh needs adapt.levels; give it there or in SET" >&2
    exit 2
  fi
  reference_keys ''
  first_state "$folder/finest-start.nc" "${full[@]}" "${reference[@]}" adapt.every=0 "mesh.refine=$levels"
}

# run FOLDER RUN: also removes old figures and tables, since not all of them may be made again.
run() {
  local run=$1/$2 began=$SECONDS
  rm -f "$run.files"
  [[ $2 != adaptive ]] || rm -f "$1"/{solution,mesh,error,magnitude,error-finest}-[0-9]*.{png,svg,pdf}
  [[ $2 != finest ]] || rm -f "$1"/{finest,error-finest}-[0-9]*.{png,svg,pdf}
  rm -f "$run"-vs-*.tsv
  dyma-run "$run-start.nc" -d "$run" --force >/dev/null
  echo $((SECONDS - began)) >"$run/seconds.txt"
  draft=$run.files.draft
  (cd "$run" && printf '%s\n' *.nc) >"$draft"
  mv "$draft" "$run.files"
}

# difference STATE REFERENCE COMMAND...: gives their difference to the command.
difference() {
  dyma-compare "$1" "$2" -o - | "${@:3}"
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
  local time name other
  draft=$3.draft
  printf 'time\tfield\tl1\tl2\tlinf\trelative_l1\trelative_l2\trelative_linf\n' >"$draft"
  states_by_time "$1" | while read -r time name; do
    if [[ $2 == */* ]]; then other=$2/$name; else other=--solution=$2; fi
    [[ $2 != */* || -e $other ]] || continue
    dyma-compare --relative "$1/$name" "$other" | sed "1d; s/^/$time\t/"
  done >>"$draft"
  mv "$draft" "$3"
}

# costs FOLDER TARGET: the mean of the cells is over the steps.
costs() {
  local run
  draft=$2.draft
  printf 'run\tsteps\tmean_cells\tmost_cells\tseconds\n' >"$draft"
  for run in adaptive full finest; do
    dyma-table "$1/$run/history.nc" | awk -v OFS='\t' -v run=$run -v seconds="$(<"$1/$run/seconds.txt")" '
      NR > 2 { work += cells * ($2 - step) }
      NR > 1 { step = $2; cells = $3; if (cells > most) most = cells }
      END { print run, step, step ? int(work / step + 0.5) : cells, most, seconds }'
  done >>"$draft"
  mv "$draft" "$2"
}

# shedding FOLDER TARGET DIAMETER SPEED DENSITY
shedding() {
  draft=$2.draft
  awk -v diameter="$3" -v speed="$4" -v density="$5" -f pipelines/shedding.awk \
    run=adaptive "$1/history.tsv" run=full "$1/full-history.tsv" >"$draft"
  mv "$draft" "$2"
}

# decay FOLDER TARGET
decay() {
  draft=$2.draft
  awk -f pipelines/decay.awk run=adaptive "$1/history.tsv" run=full "$1/full-history.tsv" >"$draft"
  mv "$draft" "$2"
}

# figure FOLDER/NAME.FORMAT [FIELD SOLUTION CASES]: from the folder's tables, by a user's own
# pipelines/NAME.gp or else by pipelines/gnuplot/NAME.gp. Unlike gnuplot, cat reports a full disk.
figure() {
  local name=${1##*/}
  local script=pipelines/${name%.*}.gp
  [[ -f $script ]] || script=pipelines/gnuplot/${name%.*}.gp
  draft=$1.draft
  gnuplot --default-settings -e "format = '${name##*.}'; folder = '${1%/*}'" \
    -e "field = '${2:-}'; solution = '${3:-}'; cases = '${4:-}'" \
    pipelines/gnuplot/style.gp "$script" | cat >"$draft"
  mv "$draft" "$1"
}

"$@"
