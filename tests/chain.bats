#!/usr/bin/env bats
# The small tools in a loop, and any number of threads, give the very bytes that dyma-run gives.

load helpers
load states

adapt() {
  dyma-reconstruct | dyma-estimate | dyma-mark
}

# chain_equals_run STEPS_PER_TURN CASE [OPTION]...
chain_equals_run() {
  local every=$1 steps taken
  shift
  start "$@" --set "adapt.every=$every" >state.nc
  values model state.nc | holds "\$1 == 0"
  steps=$(run_case "$@" --set "adapt.every=$every" -d run --force | column step)
  for ((taken = 0; taken < steps; taken += every)); do
    dyma-step --steps "$every" <state.nc | adapt >next.nc
    mv next.nc state.nc
  done
  cmp state.nc run/final.nc
  switched previous_model state.nc
}

@test "the chain equals dyma-run across a switch in 1D, with each stepper" {
  full_size
  for stepper in imex1 imex3 ssp2 ssp3 split2 paired; do
    chain_equals_run 1 wave --set "scheme.stepper=$stepper" --set time.end=0.015
  done
}

@test "the chain equals dyma-run across a switch in 2D, with each stepper" {
  full_size
  for stepper in imex1 imex3 ssp3 split2; do
    chain_equals_run 1 hump --set "scheme.stepper=$stepper" --set time.end=0.006
  done
}

@test "the chain equals dyma-run for a gas, with a fixed and a CFL-controlled step" {
  chain_equals_run 1 blast
  switched previous_model_heat state.nc
  # The halo of 60 steps would cover this mesh.
  chain_equals_run 60 blast --set time.cfl=0.8 --set time.end=0.4 --set adapt.halo=0
  [[ $(values model state.nc) != "$(values model_heat state.nc)" ]]
}

@test "the chain equals dyma-run with sampled estimates, local dG and a snapshot between steps" {
  chain_equals_run 3 wave --set scheme.diffusion=ldg --set time.snapshots=0.012 \
    --set 'source.u=t*sin(x)'
  [[ $(values step state.nc) == 7 ]]
}

@test "dyma-run gives the same from a case, a mesh, an initial state and a snapshot" {
  dyma-mesh "$ROOT/tests/cases/wave.ini" --set time.snapshots=0,0.02 -o mesh.nc
  run_case wave --set time.snapshots=0,0.02 -d case
  dyma-run mesh.nc -d mesh
  dyma-init mesh.nc | dyma-run -d start
  dyma-run case/snapshot-0001.nc -d snapshot
  for folder in mesh start snapshot; do cmp case/final.nc "$folder/final.nc"; done
  cmp case/history.nc start/history.nc
}

# The meshes are large enough for three threads in even the cheapest sweep.
threads_agree() {
  for threads in 1 2 3; do
    OMP_NUM_THREADS=$threads run_case "$@" -d "$threads" >"$threads.tsv"
    cmp 1/final.nc "$threads/final.nc"
    cmp 1/history.nc "$threads/history.nc"
  done
  switched previous_model 1/final.nc
}

@test "1, 2 and 3 threads agree in 1D" {
  threads_agree wave --set mesh.cells=16001 --set scheme.degree=2 --set adapt.tol=0 \
    --set time.step=1e-5 --set time.end=3e-5
}

@test "1, 2 and 3 threads agree in 2D" {
  full_size
  threads_agree hump --set mesh.cells=81,79 --set adapt.tol=0 --set time.end=0.006
}

@test "1, 2 and 3 threads agree for a gas" {
  threads_agree blast --set mesh.cells=57,55 --set time.step=5e-4 --set time.end=1e-3
}
