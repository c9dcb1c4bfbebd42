# shellcheck shell=bash
# Three dimensions against two at degree 3: the Euler stage on as many unknowns, and a viscous run's
# memory.

# Both meshes have about 330,000 unknowns.
stage() {
  solve run "$DATA/bench/vortex.ini" scheme.degree=3 "$@"
  profiled run '1e9*step/unknown_stages'
}

time_both() {
  sample plane stage mesh.cells="$(size 72 4)"
  sample solid stage mesh.cells="$(size 16,16,4 2)" mesh.z=0,2.5 mesh.periodic=z time.end="$(size 3 1)"
}

rounds time_both
figure 'Euler stage in 2D, per unknown' ns plane
figure 'in 3D' ns solid
figure '3D over 2D' '' solid/plane '<= 1.5'

solve run "$DATA/taylor-green.ini" scheme.degree=3 mesh.cells="$(size 32 2)" time.{step=1e-4,end=3e-4,snapshots=}
sample viscous profiled run peak_bytes/most_unknowns
figure 'viscous run, per unknown' B viscous '<= 250' "viscous share $(over last viscous_share <run.tsv)"
