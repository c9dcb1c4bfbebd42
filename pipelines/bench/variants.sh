# shellcheck shell=bash
# What the limiters, and a curved mesh with hanging faces, add to the cost of the vortex.

vortex=$DATA/bench/vortex.ini

# curved_start DEGREE ROOTS: every cell is bent. Ripples in the density have 25 patches refined, about
# a third of the area; then the vortex takes their place.
curved_start() {
  awk -v cells="$2" -f "$PIPELINES/bench/harness/warped.awk" >warped.msh
  dyma-mesh "$vortex" --set={scheme.degree="$1",mesh.file=warped.msh,mesh.x=,mesh.y=,mesh.cells=} |
    dyma-init --set=adapt.{every=1,mesh=bulk,levels=1,mesh_every=1,mesh_fraction=0.99,mesh_tol_coarsen=0} \
      --set='initial.density=1 + (sin(pi*x) > 0 && sin(pi*y) > 0)*sin(100*x)/10' |
    dyma-init --set={adapt.every=0,adapt.mesh=none} \
      --set="initial.$(grep -m 1 '^density' "$vortex")" -o curved.nc
}

# cost NAME INPUT [ASSIGNMENT]...
cost() {
  solve "$@"
  sample "$1" profiled "$1" '1e9*step/unknown_stages'
}

time_degree() {
  local box=("$vortex" scheme.degree="$1" mesh.cells="$2")
  cost "plain$1" "${box[@]}"
  cost "limited$1" "${box[@]}" scheme.limiter=shock
  cost "curved$1" curved.nc
}

for degree in 1 3; do
  cells=$(($(size 256 16) / (degree + 1)))
  curved_start $degree $((3 * cells / 4))
  rounds time_degree $degree $cells
  figure "degree $degree, per unknown and stage" ns plain$degree
  figure "degree $degree, both limiters, over that" '' limited$degree/plain$degree '<= 1.5'
  figure "degree $degree, curved and hanging, over that" '' curved$degree/plain$degree '<= 1.5' \
    "$(profiled curved$degree most_unknowns) unknowns"
done
