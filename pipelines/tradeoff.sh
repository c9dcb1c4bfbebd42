#!/bin/bash
# `tradeoff.sh CASE [SECTION.KEY=VALUE]...` runs a case with each marking rule and tolerance, and
# prints a row for each run. The error is the largest L² distance from the full run at a snapshot.
# The time is one thread's CPU time over that of the full run, which makes no estimates.
# shellcheck source=pipelines/common/strict.sh
source "$(dirname "$0")/common/strict.sh"
# shellcheck source=pipelines/common/measure.sh
source "$(dirname "$0")/common/measure.sh"
export LC_ALL=C OMP_NUM_THREADS=1
TIMEFORMAT='%3U %3S'

case_file=$1
field=u
tolerances='1e-1 1e-2 1e-3 1e-4'
case $(basename "$case_file" .ini) in
burgers1d) variant=(scheme.flux=rusanov scheme.stepper=imex3 time.cfl=0.8) ;;
sod)
  variant=(model.viscosity=1e-3 'time.snapshots=0.05,0.1,0.15,0.2')
  field=density tolerances='1e-2 1e-3 1e-4 1e-5'
  ;;
burgers2d) variant=(mesh.cells=70 time.step=0.005) ;;
*) variant=() ;;
esac
variant+=(output.frame_interval= output.history_every=1000 "${@:2}")

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# seconds RUN [SECTION.KEY=VALUE]...: makes that run, and prints its CPU time.
seconds() {
  local assignments=("${variant[@]}" "${@:2}")
  { time "$BIN/dyma-run" "$case_file" "${assignments[@]/#/--set=}" --force -d "$scratch/$1" \
    >"$scratch/summary.tsv" 2>&3; } 3>&2 2>&1 | awk '{ print $1 + $2 }'
}

largest_error() {
  local state
  for state in "$scratch"/adaptive/snapshot-*.nc; do
    "$BIN/dyma-compare" "$state" "$scratch/full/${state##*/}" | each l2 "field == \"$field\""
  done | pick most
}

# row RULE TOL EVERY
row() {
  local time error keys=(adapt.model="$1" adapt.tol="$2" adapt.every="$3")
  [[ $1 != bulk ]] || keys+=(adapt.fraction=0.99)
  [[ $1 != maximum && ($1 != bulk || $field == u) ]] || keys+=(adapt.tol_coarsen="$2/10")
  time=$(seconds adaptive "${keys[@]}")
  error=$(largest_error)
  awk -F '\t' -v OFS='\t' -v run="$1\t$2\t$3" -v error="$error" -v time="$time" -v full="$full" '
    NR == 1 { for (k = 1; k <= NF; k++) at[$k] = k; next }
    { print run, $at["mean_viscous_share"], time/full, error }' "$scratch/summary.tsv"
}

# Every time is divided by this one, so it is the median of three.
full=$(for _ in 1 2 3; do seconds full adapt.model=full adapt.every=0; done | sort -g | sed -n 2p)
printf 'rule\ttol\tevery\tmean_viscous_share\ttime\terror\n'
for every in 1 10; do
  for tol in $tolerances; do row bulk "$tol" $every; done
  for tol in 1e-1 1e-2 1e-3 1e-4; do row maximum "$tol" $every; done
  for tol in $tolerances; do row budget "$tol" $every; done
done
