#!/bin/bash
# `cost.sh reference NAME FOLDER` makes the converged solution of data/tradeoff/NAME.ini in FOLDER, if
# it has no exact one. `cost.sh curves NAME FOLDER` then runs each method on finer and finer meshes,
# and prints each run's error and its CPU time on one thread. With QUICK set, all is small.
# shellcheck source=pipelines/common/strict.sh
source "$(dirname "$0")/../common/strict.sh"
# shellcheck source=pipelines/common/measure.sh
source "$(dirname "$0")/../common/measure.sh"
export LC_ALL=C
TIMEFORMAT='%3U %3S'
case_file=$(dirname "$0")/../../data/tradeoff/$2.ini
folder=$3

# A curve ends after a run of `long` seconds, or at the error `least`, near which a converged solution
# is no longer the truth.
# `between` is the mesh with one and a half times the case's cells along each direction. The
# best of the `degrees` comes first, so that the others end early.
field=u norm=l2 least=1e-5 long=4 truth=$folder/final.nc converged=() between='' degrees='3 2 4 1'
case $2 in
test1) between=48 truth=--solution=cole-hopf ;;
test2) between=12 converged=(scheme.degree=4 mesh.refine="$(size 3 1)") ;;
tube) between=48 field=density converged=(scheme.degree=4 mesh.refine="$(size 4 1)") ;;
street) field=velocity_y least=2e-2 converged=(scheme.degree=4 mesh.refine="$(size 2 0)") ;;
wake) between=24 field=velocity_y least=1e-3 converged=(scheme.degree=4 mesh.refine="$(size 2 0)") ;;
step)
  degrees='1 2 3 4' between=36,18 field=density norm=l1 least=1.2e-2 long=20
  converged=(mesh.cells="$(size 576,288 72,36)" time.cfl=0.95)
  ;;
front) between=24 long=10 truth='--exact=u=1 - tanh((x + y - 0.4 - 2*t)/2e-3)' ;;
*) echo "cost.sh: no case '$2'" >&2 && exit 2 ;;
esac

FULL_MODEL=(adapt.model=full adapt.every=0)

# solve FOLDER [ASSIGNMENT]...
solve() {
  local assignments=(output.history_every=1000 "${@:2}")
  "$BIN/dyma-run" "$case_file" "${assignments[@]/#/--set=}" --force -d "$1"
}

reference() {
  mkdir -p "$folder"
  ((${#converged[@]} == 0)) || solve "$folder" "${FULL_MODEL[@]}" "${converged[@]}" >/dev/null
}

# row METHOD DEGREE STEPPER [ASSIGNMENT]...: adds a run to the table. One that blows up has none.
row() {
  local seconds error status=0
  seconds=$({ time OMP_NUM_THREADS=1 solve "$scratch/run" scheme.degree="$2" scheme.stepper="$3" "${@:4}" \
    >"$scratch/summary.tsv" 2>"$scratch/log"; } 2>&1) || status=$?
  ((status != 1)) || return 0
  ((status == 0)) || { cat "$scratch/log" >&2 && return "$status"; }
  error=$("$BIN/dyma-compare" "$scratch/run/final.nc" "$truth" | over last "$norm" "field == \"$field\"")
  printf '%s\t%s\t%s\t%s\t%s\t%s\t%s\n' "${@:1:3}" "$(over last cells <"$scratch/summary.tsv")" \
    "$(over last mean_viscous_share <"$scratch/summary.tsv")" "$(calculate "${seconds/ /+}" | xargs printf %.3f)" \
    "$error" >>"$scratch/table.tsv"
}

# Whether the last run is long, is as accurate as can be told, or is far dearer than one of its method
# that is as accurate.
curve_is_over() {
  tac "$scratch/table.tsv" | awk -F '\t' -v curve="$*" -v long="$(size $long 0.03)" -v least="$least" '
    NR == 1 { method = $1; seconds = $6; error = $7; is_own = $1 " " $2 " " $3 == curve }
    $1 == method && $7 <= error && 2*$6 < seconds && seconds > long/5 { is_beaten = 1 }
    END { print is_own && (seconds > long || error < least || is_beaten) }'
}

# curve METHOD DEGREE STEPPER KEY [ASSIGNMENT]...: KEY takes the number of halvings.
curve() {
  local halvings cells
  for halvings in $(seq 0 "$(size 9 2)"); do
    for cells in '' $between; do
      row "${@:1:3}" "$4=$halvings" ${cells:+"mesh.cells=$cells"} "${@:5}"
      [[ $(curve_is_over "${@:1:3}") == 0 ]] || return 0
    done
  done
}

curves() {
  local degree stepper rule
  scratch=$(mktemp -d)
  trap 'rm -rf "$scratch"' EXIT
  printf 'method\tdegree\tstepper\tcells\tmean_viscous_share\tseconds\terror\n' >"$scratch/table.tsv"
  for degree in $(size "$degrees" 2); do
    for stepper in auto split2; do curve full "$degree" $stepper mesh.refine "${FULL_MODEL[@]}" time.cfl=1; done
    curve balanced "$degree" auto mesh.refine
    curve balanced+mesh "$degree" auto adapt.levels adapt.mesh=bulk
  done
  for rule in bulk maximum; do curve $rule 1 auto mesh.refine adapt.model=$rule; done
  cat "$scratch/table.tsv"
}

"$1"
