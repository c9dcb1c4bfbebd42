# shellcheck shell=bash
# A million refined cells that adapt: the memory of each of eight ranks, and the speed of two.
# shellcheck disable=SC2034 # solve reads the launcher

across=$(size 20 1)
adapting=(time.{step=1e-4,end=3e-4} adapt.{mesh=maximum,levels=4,mesh_every=1,mesh_tol_coarsen=0})

# first_state NAME ROOTS: uniform, so that the run's first steps change it.
first_state() {
  dyma-mesh "$DATA/bench/blasts.ini" --set=mesh.{x=0\,"$across",y=0\,"$across",cells="$2",refine=2} |
    dyma-init -o "$1.nc"
}

# on_ranks NAME RANKS STATE
on_ranks() {
  local launcher=()
  (($2 == 1)) || launcher=(mpirun --allow-run-as-root --oversubscribe -n "$2")
  solve "$1" "$3.nc" "${adapting[@]}"
  sample "$1_memory" profiled "$1" peak_bytes
  sample "$1_refine" profiled "$1" refine
}

measure() {
  on_ranks one 1 large
  on_ranks two 2 large
  on_ranks eight 8 large
  on_ranks empty_one 1 empty
  on_ranks empty_eight 8 empty
}

first_state large "$(size 250 4)"
first_state empty 1
rounds measure
figure 'one process' MiB one_memory/2^20 '' "$(over last cells <one.tsv) cells at the end"
figure 'the largest of eight ranks' MiB eight_memory/2^20
figure 'its share, beyond an empty run' '' \
  '(eight_memory - empty_eight_memory)/(one_memory - empty_one_memory)' '<= 0.16'
figure 'changes of the mesh, by one process' s one_refine
figure 'gain of two ranks in those' '' one_refine/two_refine '>= 1.6'
