#!/usr/bin/env bats
# A kill or a full disk at each call that changes a file, through faults.c.

load helpers
load mpi
load states

# The mesh changes in each step, and each step has a checkpoint.
RUN=(dyma-run "$ROOT/tests/cases/wave.ini" --checkpoint 0 --set adapt.mesh=bulk --set adapt.levels=2
  --set adapt.mesh_every=1 --set time.end=0.01 --set 'time.snapshots=0,0.005')

setup_file() {
  "${CC:-cc}" -D_GNU_SOURCE -shared -fPIC "$ROOT/tests/faults.c" -o "$BATS_FILE_TMPDIR/faults.so"
}

setup() {
  full_size # the sanitizers must be the first library
  enter_scratch
}

# broken kill|full CALL COMMAND...: fails once the command has fewer calls than that, and so
# succeeds. Else it leaves the status in `code` and the message in `said`.
broken() {
  code=0
  said=$(FAULT=$1 FAULT_AT=$2 LD_PRELOAD=$BATS_FILE_TMPDIR/faults.so "${@:3}" 2>&1 >/dev/null) || code=$?
  ((code != 0))
}

# ended_by kill|full
ended_by() {
  if [[ $1 == kill ]]; then
    [[ $code -eq 137 ]]
  else
    [[ $code -eq 1 && $said == *'No space left on device'* && $said != *$'\n'* ]]
  fi
}

# resumes_after kill|full STRIDE: the run replaces an earlier one, so faults meet the clearing too.
resumes_after() {
  "${RUN[@]}" -d whole >whole.tsv
  [[ $(values cells whole/history.nc | sort -u | wc -l) -gt 1 ]]
  cp -r whole run
  for ((call = 1; ; call += $2)); do
    broken "$1" $call "${RUN[@]}" -d run --force || break
    ended_by "$1"
    LD_PRELOAD=$BATS_FILE_TMPDIR/faults.so "${RUN[@]}" -d run --resume >row.tsv
    cmp row.tsv whole.tsv
    diff -r whole run
  done
  ((call > 25))
}

@test "a run that is killed at any call resumes to the bytes of one that was not" {
  resumes_after kill 1
}

@test "so does one whose disk fills, on a file system without nameless files" {
  export FAULT_NAMED_DRAFTS=1
  resumes_after full 3
}

@test "a state, a table, a figure and a VTK file are whole or leave the old file" {
  start wave >state.nc
  for tool in dyma-step dyma-plot; do
    for fault in kill full; do
      mkdir $tool-$fault
      echo old >$tool-$fault/out.svg
      broken $fault 1 $tool state.nc -o $tool-$fault/out.svg
      ended_by $fault
      [[ $(cat $tool-$fault/*) == old && $(ls -A $tool-$fault) == out.svg ]]
    done
  done
  # These write from within the C library, where no call can be replaced.
  for command in 'dyma-table --cells' dyma-vtk; do
    echo old >out
    run bash -c "ulimit -f 1; $command state.nc -o out"
    [[ $status -eq 1 && $output == *'cannot write out: File too large' && $(<out) == old ]]
  done
}

@test "a disk that is full for one of the ranks leaves the old state, and no draft" {
  start wave >state.nc
  mkdir out
  echo old >out/next.nc
  local step=(dyma-step state.nc -o out/next.nc) faulty=(env "LD_PRELOAD=$BATS_FILE_TMPDIR/faults.so")
  run on 2 "${faulty[@]}" FAULT_FULL_IN=fallocate "${step[@]}"
  [[ $status -eq 1 && $output == *'cannot write out/next.nc: No space left on device' ]]
  run on 1 "${step[@]}" : -n 1 "${faulty[@]}" FAULT_FULL_IN=pwrite "${step[@]}"
  [[ $status -eq 1 && $output == 'dyma-step: cannot write out/next.nc: No space left on device' ]]
  [[ $(ls -A out) == next.nc && $(<out/next.nc) == old ]]
}

@test "every kind of output fails on a full device and on a closed pipe" {
  start wave >state.nc
  mkfifo pipe
  # shellcheck disable=SC2094 # a pipe whose only reader is gone
  exec 5<>pipe 6>pipe 5<&- 7>/dev/full
  for command in dyma-{step,table,vtk,plot} 'dyma-compare --exact u=0' 'dyma-run --force -d run'; do
    run bash -c "$command state.nc >&6"
    [[ $status -eq 1 && $output == *'standard output: Broken pipe' ]]
    run bash -c "$command state.nc >&7"
    [[ $status -eq 1 && $output == *'standard output: No space left on device' ]]
  done
}
