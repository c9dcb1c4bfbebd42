#!/usr/bin/env bats
# A folder's results are reused only while the case's files have the same contents.
# shellcheck disable=SC2016 # $1 in a condition is awk's
load helpers
load examples
load mpi

GIVEN=$ROOT/tests/released/folders
STEADY=(wing.ini --set 'boundary.u=1 + y' --set 'model.velocity=1, 0' --set scheme.degree=1)

setup() {
  enter_scratch
  cp "$GIVEN"/{ramp.ini,floor.msh,wing.ini,wing.dat} .
}

# thicken FILE FACTOR: writes the section there, and leaves the file's date in the past.
thicken() {
  awk -v factor="$2" 'NR > 1 { printf "%s %.12f\n", $1, factor*$2 }' "$GIVEN/wing.dat" >"$1"
  touch -d 2000-01-01 "$1"
}

@test "a changed mesh file is refused, from the case or through a state, and nothing is lost" {
  dyma-run ramp.ini -d run
  cp -r run before
  local edit
  for edit in 's/^5 1.2 /5 1.2001 /' 's/^2 1 2 1 1 2 3/2 1 2 1 1 3 5/' 's/^3 3 0 1 2 5 4/3 2 0 1 2 5/'; do
    sed "$edit" "$GIVEN/floor.msh" >floor.msh
    refused 'mesh.file has changed: the mesh of floor.msh differs' dyma-run ramp.ini -d run --resume
    dyma-mesh ramp.ini -o mesh.nc
    refused '--force, which deletes' dyma-run mesh.nc -d run --resume --set time.end=1
  done
  run on 2 dyma-run ramp.ini -d run --resume
  [[ $status -eq 2 && $output == *'mesh.file has changed'* ]]
  diff -r run before
}

@test "the same contents go on under another path, date or order, and the folder needs no file" {
  dyma-run ramp.ini -d run
  sed 's/^3 3 0 1 2 5 4/3 3 0 5 4 1 2/; s/$/\r/' floor.msh >moved.msh
  rm floor.msh
  refused 'floor.msh' dyma-run ramp.ini -d run --resume
  dyma-run -d run --resume --set time.end=0.03
  dyma-run ramp.ini -d run --resume --set time.end=0.04 --set mesh.file=moved.msh
  dyma-compare run/final.nc --exact 'density=1.98 + x/2' | column linf | holds '$1 < 1e-12'
  # With no case file the mesh is not made, so nothing vouches for another path.
  refused 'mesh.file has changed' dyma-run -d run --resume --set mesh.file=other.msh
}

@test "a changed section is refused by a steady solve and by a convergence study" {
  dyma-steady "${STEADY[@]}" -d steady
  dyma-converge "${STEADY[@]}" --steady --runs 2 -d ladder >first.tsv
  thicken wing.dat 1.001
  refused 'the section of wing.dat differs near' dyma-steady "${STEADY[@]}" -d steady --resume
  run dyma-converge "${STEADY[@]}" --steady --runs 2 -d ladder
  [[ $status -eq 2 && $output == *'the section of wing.dat differs'*'--force, which deletes'* ]]
  thicken wing.dat 1
  dyma-converge "${STEADY[@]}" --steady --runs 2 -d ladder | cmp - first.tsv
}

@test "a convergence study does not mix the runs of two files" {
  dyma-converge "${STEADY[@]}" --steady --runs 2 -d ladder
  thicken wing.dat 1.001
  rm -r ladder/run-2
  dyma-steady "${STEADY[@]}" --set mesh.refine=1 -d ladder/run-2
  thicken wing.dat 1
  run dyma-converge "${STEADY[@]}" --steady --runs 2 -d ladder
  [[ $status -ne 0 && $output == *'run 2: '*'mesh.file has changed'* ]]
}

@test "an experiment is redone when the contents of its file change, wherever that is named" {
  enter_examples
  local file set area
  cp wing.ini data/aerofoil.ini
  area() {
    make out/aerofoil/full.files SET="initial.u=1 boundary.u=1 $set" >made || return
    dyma-table out/aerofoil/full/final.nc | column total_u | awk '{ print 0.56 - $1 }'
  }
  for file in data/wing.dat 'a "b" #1.dat'; do
    [[ $file == data/* ]] || set="mesh.file=\"${file//\"/\"\"}\""
    thicken "$file" 1
    area=$(area)
    thicken "$file" 0.5
    area | holds "abs(\$1/$area - 0.5) < 0.01"
    touch "$file"
    area
    [[ $(<made) != *START* ]]
    rm "$file"
    area
    [[ $(<made) != *START* ]]
  done
}

@test "no message advises --force without saying what it deletes" {
  dyma-run ramp.ini -d run
  refused '--force, which deletes' dyma-run ramp.ini -d run
  refused '--force, which deletes' dyma-run ramp.ini -d run --resume --set time.step=0.001
  refused '--force, which deletes' dyma-converge ramp.ini -d run
  printf 'run\nnone\n' >run/ladder.tsv
  refused '--force, which deletes' dyma-converge ramp.ini -d run
  ncks -O --no_abc -x -v step run/history.nc run/history.nc
  refused '--force, which deletes' dyma-run -d run --resume
  rm run/{final,snapshot-*}.nc
  refused '--force, which deletes' dyma-run ramp.ini -d run --resume
}

@test "a history's column is not dropped in exchange for a new one" {
  dyma-run ramp.ini -d run
  ncrename -v enstrophy,own run/history.nc
  refused 'has the column own, which this run would lose' dyma-run -d run --resume
}
