# The checks of `make verify`, and the functions that they are written with.
# shellcheck disable=SC2016 # $1 in a condition is awk's

verify() {
  OMP_NUM_THREADS=1 "$ROOT/pipelines/verify/harness/verify.sh" "$@"
}

# passes CHECK: at its small size. It is one of `make verify`, unless SUITE names another.
passes() {
  QUICK=1 verify check "$ROOT/pipelines/${SUITE:-verify}/$1.sh" "$1"
  verify judge "$1/figures.tsv"
}

# within TOLERANCE FIELD=FORMULA...: everywhere, at the end of the last run.
within() {
  verify errors "$(printf '%s\n' "${@:2}")" | column linf | holds "\$1 <= $1"
}

stayed_positive() {
  verify past >history.tsv
  column min_density <history.tsv | holds '$1 > 0'
  column min_pressure <history.tsv | holds '$1 > 0'
}
