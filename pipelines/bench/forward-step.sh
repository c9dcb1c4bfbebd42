# shellcheck shell=bash
# Woodward and Colella's step, against OpenFOAM's rhoCentralFoam at 80 cells to a unit. Both errors are
# those of the mean densities in the peer's cells, against a fine run of dyma.

end=$(size 4 0.01)
fine=$(size 240 10)
reference=$BENCH_CACHE/forward-step-$fine-to-$end.tsv
plain=$DATA/verify/forward-step.ini

# means STATE: the highest degree has the most points to integrate with.
means() {
  dyma-mesh "$plain" --set={mesh.cells=240\,80,adapt.mesh=none,scheme.degree=4,scheme.limiter=none} |
    dyma-init --from "$1" | dyma-table --cells | cut -f 1-3
}

make_reference() {
  local OMP_NUM_THREADS
  OMP_NUM_THREADS=$(getconf _NPROCESSORS_ONLN)
  export OMP_NUM_THREADS
  echo "making $reference, once" >&2
  solve fine "$plain" mesh.cells=$((3 * fine)),"$fine" time.end="$end" adapt.mesh=none adapt.every=0 \
    output.history_every=1000
  mkdir -p "$BENCH_CACHE"
  means fine/final.nc >"$reference.draft"
  mv "$reference.draft" "$reference"
}

# error TABLE: it must have each cell of the reference.
error() {
  awk 'FNR == 1 { next }
    { cell = int(80 * $1) " " int(80 * $2) }
    NR == FNR { density[cell] = $3; left++; next }
    !(cell in density) { exit }
    { sum += $3 > density[cell] ? $3 - density[cell] : density[cell] - $3; left--; delete density[cell] }
    END { print left ? "nan" : sum / 80^2 }' "$reference" "$1"
}

time_both() {
  sample dyma seconds solve run "$DATA/bench/forward-step.ini" time.end="$end"
  if long_round && has_peer foam; then sample peer peer foam "$end" peer-means.tsv; fi
}

[[ -s $reference ]] || make_reference
rounds time_both
means run/final.nc >dyma-means.tsv
sample dyma_error error dyma-means.tsv
figure dyma s dyma
figure 'its L1 error of the density' '' dyma_error
if has_peer foam; then
  sample peer_error error peer-means.tsv
  figure rhoCentralFoam s peer
  figure "the peer's L1 error" '' peer_error
  figure "dyma's error over the peer's" '' dyma_error/peer_error '<= 1'
  figure 'gain over rhoCentralFoam' '' peer/dyma '>= 20'
else
  remark rhoCentralFoam 'not installed'
fi
