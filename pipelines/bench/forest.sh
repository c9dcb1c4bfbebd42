# shellcheck shell=bash
# A million refined cells that adapt: the memory of each of eight ranks, and the speed of two.
# shellcheck disable=SC2034 # solve reads the launcher

across=$(size 20 1)
roots=$(size 250 4)
adapting=("mesh.x=0,$across" "mesh.y=0,$across" mesh.refine=2 time.step=2e-4 time.end=6e-4
  adapt.{mesh=maximum,levels=3,mesh_every=1,mesh_tol=0.9,mesh_tol_coarsen=0})

# on_ranks NAME RANKS ROOTS
on_ranks() {
  local launcher=()
  (($2 == 1)) || launcher=(mpirun --allow-run-as-root --oversubscribe -n "$2")
  solve "$1" "$DATA/bench/blasts.ini" "${adapting[@]}" mesh.cells="$3"
  sample "$1_memory" profiled "$1" peak_bytes
  sample "$1_refine" profiled "$1" refine
}

measure() {
  on_ranks one 1 "$roots"
  on_ranks two 2 "$roots"
  on_ranks eight 8 "$roots"
  on_ranks empty_one 1 2
  on_ranks empty_eight 8 2
}

rounds measure
figure 'one process' MiB one_memory/2^20 '' "$(over last cells <one.tsv) cells at the end"
figure 'the largest of eight ranks' MiB eight_memory/2^20
figure 'its share, beyond an empty run' '' \
  '(eight_memory - empty_eight_memory)/(one_memory - empty_one_memory)' '<= 0.16'
figure 'changes of the mesh, by one process' s one_refine
figure 'gain of two ranks in those' '' one_refine/two_refine '>= 1.6'
