# shellcheck shell=bash
# What the rows of dyma-steady share.

# Takes away what a case file says of its resolution, so that a row can give its own.
PLAIN_MESH=(mesh.{wall_size,far_size,refine}"=" adapt.mesh=none)

# solve_steady FOLDER CASE [SECTION.KEY=VALUE]...: as `solve`, with the iterations in FOLDER.log.
solve_steady() {
  local assignments=("${@:3}") status=0
  # shellcheck disable=SC2154 # a caller's local
  "${launcher[@]}" dyma-steady "$2" "${assignments[@]/#/--set=}" --force -d "$1" \
    </dev/null >"$1.tsv" 2>"$1.log" || status=$?
  ((status == 0)) || tail -n 1 "$1.log" >&2
  return $status
}

# make_reference FILE CASE [SECTION.KEY=VALUE]...: the summary of that run, with the full model.
make_reference() {
  local OMP_NUM_THREADS
  OMP_NUM_THREADS=$(getconf _NPROCESSORS_ONLN)
  export OMP_NUM_THREADS
  echo "making $1, once" >&2
  solve_steady fine "$2" "${PLAIN_MESH[@]}" adapt.model=full adapt.every=0 "${@:3}"
  mkdir -p "$BENCH_CACHE"
  cp fine.tsv "$1.draft"
  mv "$1.draft" "$1"
}

# force_error TABLE: the largest relative error among `forces`.
force_error() {
  local force
  for force in "${forces[@]}"; do
    each "abs($force/($(over last "$force" <"$reference")) - 1)" <"$1"
  done | pick most
}

# sample_results SOLVER: from SOLVER.tsv.
sample_results() {
  local force
  for force in "${forces[@]}"; do sample "$1_$force" over last "$force" <"$1.tsv"; done
  sample "$1_error" force_error "$1.tsv"
}

time_with_su2() {
  sample dyma seconds solve_steady dyma "$case_file" "${variation[@]}"
  sample_results dyma
  has_peer su2 || return 0
  "$PIPELINES/bench/harness/su2.sh" "$flow" "$(size 2 0.5)" >su2.tsv
  sample su2 over last seconds <su2.tsv
  sample_results su2
}

# report_solver SOLVER TITLE: the notes have more digits than bench.txt gives to a figure.
report_solver() {
  local force
  figure "$2" s "$1" '' "$(over last cells <"$1.tsv") cells"
  for force in "${forces[@]}"; do
    figure "$2's $force" '' "$1_$force" '' \
      "$(printf '%.6g against the converged %.6g' "$(over last "$force" <"$1.tsv")" "$(over last "$force" <"$reference")")"
  done
  figure "$2's relative error" '' "$1_error"
}

# against_su2 FLOW FORCES QUICK FINE: the whole row for data/bench/steady-FLOW.ini. The last two are
# the assignments for a small run, and for the reference, whose name in the cache follows them.
against_su2() {
  local flow=$1 case_file=$DATA/bench/steady-$1.ini forces variation fine reference
  read -r -a forces <<<"$2"
  read -r -a variation <<<"$(size '' "${PLAIN_MESH[*]} $3")"
  read -r -a fine <<<"$4"
  reference=$BENCH_CACHE/steady-$flow-$(sha256sum <<<"$4" | cut -c 1-8).tsv
  [[ -s $reference ]] || make_reference "$reference" "$case_file" "${fine[@]}"
  rounds time_with_su2
  report_solver dyma dyma
  if has_peer su2; then
    report_solver su2 SU2
    figure "dyma's error over SU2's" '' dyma_error/su2_error '<= 1'
    figure 'gain over SU2' '' su2/dyma '>= 2'
  else
    remark SU2 'not installed'
  fi
}
