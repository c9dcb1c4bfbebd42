#!/usr/bin/env bats
# Launchers, locks and quotas. Slurm and MPICH's launcher are their environment variables here, and
# cluster.c stands for NFS and for a container.

# shellcheck disable=SC2016 # the ranks' shells expand their own variables
bats_require_minimum_version 1.5.0
load helpers
load mpi

WAVE=$ROOT/tests/cases/wave.ini
REFINED=("$ROOT/tests/cases/hump.ini" --set mesh.refine=1 --set time.end=0.001)
ENDLESS=("$WAVE" --set time.end=1e5 --set output.history_every=100000)
STEP=(SLURM_JOBID=1 SLURM_NODELIST=localhost SLURM_STEP_ID=0)

setup_file() {
  "${CC:-cc}" -D_GNU_SOURCE -shared -fPIC "$ROOT/tests/cluster.c" -o "$BATS_FILE_TMPDIR/cluster.so" -ldl
}

setup() {
  full_size # the sanitizers must be the first library
  enter_scratch
  MOCK=LD_PRELOAD=$BATS_FILE_TMPDIR/cluster.so
}

teardown() {
  [[ -z ${runner:-} ]] || kill "$runner" 2>/dev/null || true
}

# wait_until COMMAND...: for up to a minute.
wait_until() {
  for _ in {1..3000}; do
    "$@" && return
    sleep 0.02
  done
  return 1
}

is_running() {
  [[ -e run/checkpoint.nc && ! -e run/.dyma-starting ]]
}

# in_background COMMAND...: returns once it has begun its run in run/.
in_background() {
  "$@" -d run </dev/null >/dev/null 2>said 3>&- &
  runner=$!
  wait_until is_running
}

# stop_with SIGNAL
stop_with() {
  kill "-$1" "$runner"
  wait "$runner" || true
  runner=
}

@test "a run on one core works in a Slurm step, whichever interface to MPI srun offers" {
  dyma-run "${REFINED[@]}" -d plain >plain.tsv
  local offer
  for offer in '' 'PMI_RANK=0 PMI_SIZE=1' 'PMIX_RANK=0 PMIX_NAMESPACE=slurm.pmix.1.0'; do
    # shellcheck disable=SC2086 # one word for each variable
    env "${STEP[@]}" SLURM_STEP_NUM_TASKS=1 $offer dyma-run "${REFINED[@]}" -d run --force >row.tsv 2>said
    cmp plain.tsv row.tsv
    [[ ! -s said ]]
  done
}

@test "several tasks of an srun without MPI work alone, and the first says so" {
  local tasks=(env "${STEP[@]}" SLURM_STEP_NUM_TASKS=2)
  "${tasks[@]}" SLURM_PROCID=0 dyma-run "$WAVE" -d first 2>said
  grep -q 'warning: srun offers its tasks no MPI' said
  "${tasks[@]}" SLURM_PROCID=1 dyma-run "$WAVE" -d second 2>said
  "${tasks[@]}" SLURM_PROCID=0 DYMA_ALONE=yes dyma-run "$WAVE" -d third 2>>said
  [[ ! -s said ]]
}

@test "one tool after another works under one mpirun" {
  dyma-mesh "${REFINED[@]}" --set time.end=1 | dyma-init -o start.nc
  dyma-step start.nc --steps 1 | dyma-step --steps 1 -o alone.nc
  local ranks
  for ranks in 1 2; do
    on $ranks sh -ec 'dyma-step start.nc --steps 1 -o half.nc; dyma-step half.nc --steps 1 -o "$0"' on-$ranks.nc
    cmp alone.nc on-$ranks.nc
  done
}

@test "the launcher of another MPI is refused, unless each process is to work alone" {
  local hydra=(env PMI_RANK=0 PMI_SIZE=2 MPI_LOCALNRANKS=2)
  refused 'belongs to another MPI' "${hydra[@]}" dyma-run "$WAVE" -d run
  refused 'belongs to another MPI' "${hydra[@]}" "${STEP[@]}" dyma-steady "$WAVE" -d run
  # One that is not known by name: MPI starts, and finds no other rank.
  refused 'belongs to another MPI' env PMI_RANK=0 PMI_SIZE=2 dyma-run "$WAVE" -d run
  refused "DYMA_ALONE is yes or no, and not '1'" env DYMA_ALONE=1 dyma-run "$WAVE" -d run
  "${hydra[@]}" DYMA_ALONE=yes dyma-run "$WAVE" -d run
  on 2 env DYMA_ALONE=yes sh -c 'dyma-run "$0" -d "run-$OMPI_COMM_WORLD_RANK"' "$WAVE"
  cmp run/final.nc run-0/final.nc
  cmp run/final.nc run-1/final.nc
}

@test "SIGUSR1 to mpirun stops the ranks with a checkpoint" {
  in_background "${MPIRUN[@]}" -n 2 dyma-run "${ENDLESS[@]}"
  stop_with USR1
  [[ $(grep -c 'stopped at t = .*--resume' said) -eq 1 ]]
}

@test "a run keeps out one on another client of NFS, and a killed one keeps out nobody" {
  local client=(env "$MOCK" MOCK_NFS=1 dyma-run)
  in_background "${client[@]}" "${ENDLESS[@]}"
  run "${client[@]}" "$WAVE" -d run --force
  [[ $status -eq 2 && $output == *'another run is writing to run'* ]]
  # The run that was refused has left the lock alone.
  run -1 flock --nonblock run/.dyma-lock true
  stop_with KILL
  "${client[@]}" "$WAVE" -d run --force
  [[ ! -e run/.dyma-lock ]]
}

@test "a script's lock on the folder itself keeps a run out, and the other way round" {
  mkdir run
  refused 'another run is writing to run' flock run dyma-run "$WAVE" -d run
  in_background dyma-run "${ENDLESS[@]}"
  run -1 flock --nonblock run true
}

@test "a pipeline on another client waits for a run, and then keeps the next one out" {
  export MOCK_NFS=1
  in_background env "$MOCK" dyma-run "${ENDLESS[@]}"
  env "$MOCK" bash -c 'source "$0"; hold_folder run; touch held; dyma-run "$1" -d run --force; exit' \
    "$ROOT/pipelines/common/lock.sh" "$WAVE" 2>next 3>&- &
  local script=$!
  wait_until pgrep --parent $script --exact flock
  sleep 0.1
  [[ ! -e held ]]
  stop_with TERM
  wait $script && false
  grep -q 'another run is writing to run' next
}

# threads_of [VARIABLE=VALUE]...: how many threads a run with enough work for two starts.
threads_of() {
  env -u OMP_NUM_THREADS "$@" "$MOCK" MOCK_GROUPS="$PWD/groups" OMP_DISPLAY_AFFINITY=true \
    OMP_AFFINITY_FORMAT='team of %N' dyma-run "$WAVE" --set mesh.cells=40000 --set time.end=1e-9 \
    -d run --force >said 2>&1 || return
  awk '/^team of/ && $3 > most { most = $3 } END { print most ? most : 1 }' said
}

@test "threads keep to a container's quota, unless their number is given" {
  (($(env -u OMP_NUM_THREADS nproc) > 1)) || skip "there is one core"
  mkdir groups
  echo 0::/ >groups/cgroup
  echo 200000 100000 >groups/cpu.max
  [[ $(threads_of) == 2 ]]
  echo 150000 100000 >groups/cpu.max
  [[ $(threads_of) == 1 && $(threads_of OMP_NUM_THREADS=2) == 2 ]]
  echo 20000 100000 >groups/cpu.max
  [[ $(threads_of) == 1 ]]
}
