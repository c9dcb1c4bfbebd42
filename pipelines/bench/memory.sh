# shellcheck shell=bash
# The peak resident memory of dyma-run on a million cells of degree 1, which does not vary by run.

read -r -a mesh <<<"$(tiles "$(size 20 1)" "$(size 20 1)")"

# weigh NAME TITLE [ASSIGNMENT]...: by the third step, the model has been marked and solved with.
weigh() {
  solve run "$DATA/bench/blasts.ini" "${mesh[@]}" time.end=0.003 "${@:3}"
  sample "$1" profiled run peak_bytes/most_unknowns
  sample "$1_cells" over last cells <run.tsv
  figure "$2, per unknown" B "$1" '<= 200' "viscous share $(over last viscous_share <run.tsv)"
  figure 'its cells' '' "$1_cells" '>= 1000000'
}

weigh euler 'Euler with no limiter' adapt.model=simple adapt.every=0 scheme.limiter=none scheme.stepper=ssp3
# Memory that no viscous cell touches is never resident, so a wide halo makes all cells viscous.
weigh adaptive 'adaptive model, limiters and imex3' adapt.halo=30
awk -v cells="$(size 125 4)" -f "$PIPELINES/bench/harness/warped.awk" >warped.msh
mesh=(mesh.file="$PWD/warped.msh" mesh.{x,y,cells,periodic}"=" mesh.refine="$(size 3 1)" boundary.type=slip)
weigh curved 'the same on curved cells' time.step=5e-4 time.end=0.0015 adapt.halo=100
