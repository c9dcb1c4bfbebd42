#!/usr/bin/env bats
# File systems that are full, broken or without locks, through faults.c and cluster.c.
# shellcheck disable=SC2016 # the sabotage is expanded when it runs
load helpers
load examples
load mpi

REFINED=("$ROOT/tests/cases/hump.ini" --set mesh.refine=1 --set time.end=0.001)
TINY='mesh.cells=16 mesh.edge_size= mesh.growth=2 mesh.x=-5,5 mesh.y=-5,5 scheme.degree=1'

setup_file() {
  local mock
  for mock in cluster faults; do
    "${CC:-cc}" -D_GNU_SOURCE -shared -fPIC "$ROOT/tests/$mock.c" -o "$BATS_FILE_TMPDIR/$mock.so" -ldl
  done
}

setup() {
  full_size # the sanitizers must be the first library
  enter_scratch
  FAULTS=LD_PRELOAD=$BATS_FILE_TMPDIR/faults.so
}

@test "ranks write and read their states where no lock can be had, on NFS too" {
  dyma-run "${REFINED[@]}" -d alone
  dyma-run -d alone --resume --set time.end=0.002
  local system
  for system in MOCK_DISK MOCK_NFS; do
    local lockless=(env "LD_PRELOAD=$BATS_FILE_TMPDIR/cluster.so" MOCK_NO_LOCKS=1 "$system=1")
    on 3 "${lockless[@]}" dyma-run "${REFINED[@]}" -d $system
    on 2 "${lockless[@]}" dyma-run -d $system --resume --set time.end=0.002
    cmp alone/final.nc $system/final.nc
  done
}

@test "ranks stop at the first failed write, and print nothing of it to standard output" {
  dyma-mesh "${REFINED[@]}" | dyma-init -o start.nc
  local code=0
  on 2 env "$FAULTS" FAULT_BROKEN_DISK="$PWD/writes" dyma-run start.nc -d run >printed 2>said || code=$?
  [[ $code -eq 1 && ! -s printed ]]
  grep -x 'dyma-run: cannot write run/checkpoint.nc: Input/output error' said
  holds "$(wc -l <writes) <= 2"
}

@test "a .pvd lists no mixture of two series, wherever the second is cut off" {
  local frames=("$ROOT/tests/cases/wave.ini" --set output.frame_interval=0.015) call part
  dyma-run "${frames[@]}" -d old
  dyma-run "${frames[@]}" --set 'initial.u=2*sin(x)' -d new
  mkdir whole out
  dyma-vtk old -o whole/a.pvd
  for ((call = 1; ; call++)); do
    cp whole/* out
    env "$FAULTS" FAULT=kill FAULT_AT=$call dyma-vtk new -o out/a.pvd && break
    [[ ! -e out/a.pvd ]] || for part in whole/*.vtu; do cmp "$part" "out/${part#*/}"; done
  done
  ((call > 3))
  dyma-vtk new/final.nc | cmp - out/a-0002.vtu
  refused 'would replace the parts of out/a.pvd' dyma-vtk old -o out/a.PVD
}

# polar_stops_with TEXT: at the second of three angles.
polar_stops_with() {
  make polar SET="$TINY" ANGLES='0 1 2' >made 2>said && return 1
  [[ $(<said) == *"$1"*'stopped at 1°'* && $(<said) != *'no steady state'* ]]
  [[ ! -e out/polar/polar.tsv && ! -e out/polar/angle+2 && ! -e out/polar/angle+1/cold.log ]]
}

@test "make polar reports a failure that is not the flow's as what it is, and then goes on" {
  enter_examples
  sabotage 'angle=\+1' 'eval "${TROUBLE:-}"'
  TROUBLE='ulimit -f 20' polar_stops_with 'File too large'
  TROUBLE='echo dyma-steady: out of memory >&2; exit 1' polar_stops_with 'out of memory'
  # The log has no room either.
  printf '#!/bin/sh\nexec %s /dev/full\n' "$(type -P tee)" >build/bin/tee
  chmod +x build/bin/tee
  polar_stops_with 'No space left on device'
  rm build/bin/tee
  make polar SET="$TINY" ANGLES='0 1' >made
  [[ $(<made) != *angle+0* ]]
  column lift <out/polar/polar.tsv | xargs | holds 'abs($1) < 1e-6 && $2 > 0.05'
}
