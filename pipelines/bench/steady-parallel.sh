# shellcheck shell=bash
# dyma-steady on the laminar aerofoil: two threads and two ranks against one, and the iterations of
# GMRES on eight ranks.
# shellcheck source=pipelines/bench/harness/steady.sh
source "$PIPELINES/bench/harness/steady.sh"

read -r -a variation <<<"$(size '' "${PLAIN_MESH[*]} mesh.cells=24 mesh.growth=2 scheme.degree=1")"
MPIRUN=(mpirun --allow-run-as-root --oversubscribe -n)

# launched NAME [LAUNCHER]...
launched() {
  local launcher=("${@:2}")
  sample "$1" seconds solve_steady "$1" "$DATA/validate/laminar.ini" "${variation[@]}"
  # shellcheck disable=SC2016 # awk's
  sample "$1_linear" awk '$1 == "iteration" { sum += $NF } END { print sum }' "$1.log"
}

# A solve on a dozen cells shows what it takes to start and end the ranks.
time_all() {
  local launcher=("${MPIRUN[@]}" 2)
  sample launch seconds solve_steady launch "$DATA/bench/steady-cavity.ini" mesh.z= mesh.cells=4,3
  launched one
  launched threads env OMP_NUM_THREADS=2
  launched ranks "${MPIRUN[@]}" 2
  launched eight "${MPIRUN[@]}" 8
}

rounds time_all
figure 'one thread' s one '' "$(over last cells <one.tsv) cells"
figure 'speed-up of two threads' '' one/threads '>= 1.5'
figure 'start of two ranks' s launch
figure 'speed-up of two ranks' '' 'one/(ranks - launch)' '>= 1.5' 'without their start'
figure 'iterations of GMRES' '' one_linear
figure 'growth of those on eight ranks' '' eight_linear/one_linear '<= 1.5'
