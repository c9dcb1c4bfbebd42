#!/usr/bin/env bats
# dyma-run: its folder, its history, its failures, and resuming.

load helpers
load states

# More steps than any test waits for.
ENDLESS=(--set time.step=1e-4 --set time.end=1e5 --set output.history_every=7)

teardown() {
  [[ -z ${runner:-} ]] || kill -KILL "$runner" 2>/dev/null || true
}

listing() {
  find "$1" -mindepth 1 -printf '%f\n' | LC_ALL=C sort | xargs
}

# wait_until COMMAND...: for up to a minute.
wait_until() {
  for _ in {1..3000}; do
    "$@" && return
    sleep 0.02
  done
  return 1
}

# in_background FILE [OPTION]...: starts a run into run/, and returns once it has written FILE.
in_background() {
  dyma-run "$ROOT/tests/cases/wave.ini" -d run "${@:2}" >/dev/null 2>said 3>&- &
  runner=$!
  wait_until test -e "run/$1"
}

# stop_with SIGNAL: fails unless the run ends by that signal.
stop_with() {
  local code=0
  kill "-$1" "$runner"
  wait "$runner" || code=$?
  runner=
  [[ $(kill -l "$code") == "$1" ]]
}

@test "a run writes its snapshots, frames, history and final state, and prints the last row" {
  run_case wave -d deep/er/run --set time.snapshots=0,0.012,0.03,9 \
    --set output.frame_interval=0.02 >row.tsv 2>said
  cd deep/er
  expected=(final.nc frame-000{0,1}.nc history.nc snapshot-000{0,1,2}.nc)
  [[ $(listing run) == "${expected[*]}" ]]
  holds "$(values time run/snapshot-0001.nc) == 0.012 && $(values time run/frame-0001.nc) == 0.02"
  cmp run/snapshot-0002.nc run/final.nc
  [[ $(values step run/history.nc) == "$(seq 0 "$(column step <../../row.tsv)")" ]]
  holds "$(values e_model run/history.nc | tail -1) == $(column e_model <../../row.tsv)"
  [[ ! -s ../../said ]]
}

@test "the history has the start, a row per history_every estimates or steps, and the end" {
  run_case wave -d run --set time.end=0.07 --set adapt.every=2 --set output.history_every=3
  [[ $(values step run/history.nc | xargs) == '0 6 12 14' ]]
  run_case wave -d none --set adapt.model=full --set adapt.every=0 --set output.history_every=4
  [[ $(values step none/history.nc | xargs) == '0 4 6' ]]
  values e_disc none/history.nc | holds "\$1 == 0"
  run_case wave -d long --set time.step=1e-5
  [[ $(values step long/history.nc) == "$(seq 0 3000)" ]]
}

@test "results are replaced only with --force, which leaves other files alone" {
  run_case wave -d run --set time.snapshots=0,0.01
  touch run/notes.txt run/snapshot-1.nc run/final.nc.bak
  refused 'run holds results' run_case wave -d run
  refused 'mesh.cells' run_case wave -d run --force --set mesh.cells=0
  refused 'either --force or --resume' run_case wave -d run --force --resume
  run_case wave -d run --force
  [[ $(listing run) == 'final.nc final.nc.bak history.nc notes.txt snapshot-0000.nc snapshot-1.nc' ]]
}

@test "bad input leaves no folder" {
  refused "did you mean 'viscosity'" run_case wave -d a/b --set model.viscocity=1
  refused 'x = ' run_case wave -d a/b --set 'initial.u=sqrt(x)'
  refused 'give -d DIR' run_case wave
  start wave | dyma-step --until 0.04 -o late.nc
  refused 'beyond time.end' dyma-run late.nc -d a/b
  refused 'cannot use late.nc' run_case wave -d late.nc
}

@test "a run that blows up gives the time, the place and a remedy, and keeps its last good state" {
  run run_case wave -d run --set time.step=5 --set time.end=1e4
  [[ $status -eq 1 && ${#lines[@]} -eq 1 ]]
  [[ $output == *'t = '*'x = '*time.step*run/last-good.nc* ]]
  [[ ! -e run/final.nc ]]
  [[ $(values step run/history.nc | tail -1) == "$(values step run/last-good.nc)" ]]
  dyma-step --steps 0 run/last-good.nc -o readable.nc
}

@test "retried steps are reported once" {
  run_case blast -d run --set time.step=0.1 --set time.end=0.3 --set adapt.model=full >row.tsv 2>said
  holds "$(column retries <row.tsv) > 1"
  [[ $(count retried said) == 1 ]]
}

@test "a run that is stopped and killed in turn resumes to the bytes of one that was not" {
  options=(--set time.step=1e-4 --set time.end=2 --set output.frame_interval=0.1)
  run_case wave -d whole "${options[@]}"

  in_background frame-0001.nc "${options[@]}" --resume
  stop_with TERM
  grep -q 'continue with --resume' said
  [[ $(values step run/checkpoint.nc) == "$(values step run/history.nc | tail -1)" ]]
  in_background frame-0004.nc "${options[@]}" --resume
  stop_with KILL
  in_background frame-0007.nc "${options[@]}" --resume
  stop_with INT
  in_background frame-0010.nc "${options[@]}" --resume --checkpoint 0.001
  stop_with KILL
  dyma-run -d run --resume
  diff -r whole run
}

@test "resuming leaves out the rows after the latest state, and redoes a missing frame" {
  options=(--set 'time.snapshots=0,0.01' --set output.frame_interval=0.01)
  run_case wave -d whole "${options[@]}" >whole.tsv
  cp -r whole run
  rm run/final.nc run/frame-000[1-3].nc
  run_case wave -d run "${options[@]}" --resume | cmp - whole.tsv
  diff -r whole run
  run_case wave -d run "${options[@]}" --resume | cmp - whole.tsv
  diff -r whole run
}

@test "resuming takes a later end and more snapshots, and refuses any other change" {
  run_case wave -d run
  refused 'adapt.tol has changed' run_case wave -d run --resume --set adapt.tol=1
  refused 'time.end is earlier' dyma-run -d run --resume --set time.end=0.02
  refused 'time.snapshots adds 0.01' dyma-run -d run --resume --set time.snapshots=0,0.01
  refused 'time.snapshots has lost 0' dyma-run -d run --resume --set time.snapshots=1

  later=(--set time.end=0.05 --set 'time.snapshots=0,0.03,0.04')
  dyma-run -d run --resume "${later[@]}"
  run_case wave -d whole "${later[@]}"
  for file in final history snapshot-0001 snapshot-0002; do cmp {run,whole}/$file.nc; done
}

@test "resuming does not replace results that it cannot continue" {
  run_case wave -d run
  rm run/final.nc run/snapshot-0000.nc
  refused 'no state to resume' run_case wave -d run --resume
}

@test "a run does not replace the results of one that began after it" {
  mkfifo case.ini
  dyma-run case.ini -d run 2>said 3>&- &
  runner=$!
  { run_case wave -d run --set mesh.cells=7 && cat "$ROOT/tests/cases/wave.ini" >&4; } 4>case.ini
  wait "$runner" || [[ $? -eq 2 ]]
  grep -q 'another run has just written to run' said
  [[ $(dyma-table run/final.nc | column cells) == 7 ]]
}

@test "checkpoints come by wall time, and a second run keeps out of the folder" {
  in_background snapshot-0000.nc "${ENDLESS[@]}" --checkpoint 0.05
  advanced() { [[ $(values step run/checkpoint.nc) != 0 ]]; }
  wait_until advanced
  run run_case wave -d run --force
  [[ $status -eq 2 && $output == *'another run is writing to run'* ]]
  stop_with TERM
}

@test "a long run shows its progress on a terminal, and only there" {
  full_size
  start wave "${ENDLESS[@]}" >start.nc
  progress='t = [0-9.e+-]+  step [0-9]+  0%  [0-9]+:[0-9]{2}:[0-9]{2} left'
  in_background snapshot-0000.nc "${ENDLESS[@]}"
  for command in 'dyma-run start.nc -d shown' 'dyma-step start.nc --until 1e5 -o out.nc'; do
    # Control-C, once the line is there.
    { wait_until grep -Eqs "$progress" screen && printf '\3'; } |
      env --default-signal=INT script -qfc "$command" screen >/dev/null
    grep -Eq "$progress" screen
    rm screen
  done
  [[ ! -s said ]]
  stop_with TERM
}
