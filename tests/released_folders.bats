#!/usr/bin/env bats
# The folders that each release has left go on. Their cases have exact solutions.
# shellcheck disable=SC2016 # $1 in a condition is awk's
load helpers
load examples
load mpi

setup() {
  enter_scratch
  cp -r "$ROOT"/tests/released/folders/* .
}

# is_exact STATE FIELD=FORMULA TOLERANCE
is_exact() {
  dyma-compare "$1" --exact "$2" | column linf | holds "\$1 < $3"
}

# keeps_history FOLDER: it starts with the released columns, and in them with the released rows.
keeps_history() {
  dyma-table "$ROOT/tests/released/folders/$1/history.nc" >before.tsv
  dyma-table "$1/history.nc" | cut -f "1-$(awk 'END { print NF }' before.tsv)" |
    sed -n "1,$(wc -l <before.tsv)p" | cmp - before.tsv
}

# ramp_goes_on FOLDER
ramp_goes_on() {
  is_exact "$1/final.nc" 'density=2 + (x - t)/2' 1e-12
  keeps_history "$1"
  dyma-table "$1/history.nc" -c time,probe1_density,force_y | sed 1d |
    holds 'abs($2 - (2.25 - $1/2)) < 1e-12 && abs($3 + 6) < 1e-11'
  [[ $(dyma-table "$1/history.nc" | column step | xargs) == '0 1 2 3 4' ]]
  dyma-table "$1/snapshot-0000.nc" | column time | holds '$1 == 0.02'
}

@test "an interrupted gas goes on, with NaN in the old rows of the columns that it lacked" {
  for folder in format-{1,2}/ramp; do
    dyma-run ramp.ini -d "$folder" --resume
    ramp_goes_on "$folder"
    # At a speed of 1 the kinetic energy is half the mass.
    dyma-table "$folder/history.nc" -c kinetic_energy,total_density | tail -n 1 | holds 'abs(2*$1 - $2) < 1e-12'
  done
  [[ $(dyma-table format-1/ramp/history.nc | column kinetic_energy | xargs) == 'NaN NaN NaN NaN '[0-9]* ]]
  dyma-run -d format-1/ramp --resume --set time.end=0.03
  dyma-plot format-1/ramp/history.nc --field kinetic_energy --field total_density -o energy.svg
  grep -q 'kinetic.energy' energy.svg
}

@test "an interrupted scalar law goes on with its bounds and its frames" {
  for folder in format-{1,2}/wave; do
    dyma-run wave.ini -d "$folder" --resume >summary.tsv
    keeps_history "$folder"
    is_exact "$folder/frame-0001.nc" 'u=sin(x - t)*exp(-t/20)' 3e-3
    dyma-compare "$folder/final.nc" --exact 'u=sin(x - t)*exp(-t/20)' >error.tsv
    paste <(column bound_l2 <summary.tsv) <(column l2 <error.tsv) | holds '$1 >= $2 && $1 < 0.1'
  done
}

@test "a finished run round an aerofoil is extended, unless its section has changed" {
  for folder in format-{1,2}/wing; do
    dyma-run wing.ini -d "$folder" --resume --set time.end=0.002
    keeps_history "$folder"
    is_exact "$folder/final.nc" 'u=0.998 + x' 1e-11
  done
  awk 'NR > 1 { print $1, 1.1*$2 }' "$ROOT/tests/released/folders/wing.dat" >wing.dat
  sed -i 's/^5 1.2 /5 1.201 /' floor.msh
  for format in format-{1,2}; do
    refused 'mesh.file has changed' dyma-run wing.ini -d "$format/wing" --resume --set time.end=0.002
    refused 'mesh.file has changed' dyma-run ramp.ini -d "$format/ramp" --resume
  done
}

@test "a steady solve and a convergence study go on" {
  dyma-steady slope.ini -d format-2/steady --resume
  is_exact format-2/steady/final.nc 'u=2 + sin(x)' 3e-4
  keeps_history format-2/steady
  dyma-converge slope.ini --steady -d format-2/ladder
  diff -r {.,"$ROOT/tests/released/folders"}/format-2/ladder/run-2
  is_exact format-2/ladder/final.nc 'u=2 + sin(x)' 1e-5
}

@test "the folders go on under ranks too, with no mesh file" {
  rm floor.msh
  for folder in format-{1,2}/ramp; do
    on 2 dyma-run -d "$folder" --resume
    ramp_goes_on "$folder"
  done
  on 2 dyma-run wing.ini -d format-1/wing --resume --set time.end=0.002
  is_exact format-1/wing/final.nc 'u=0.998 + x' 1e-11
  on 2 dyma-steady slope.ini -d format-2/steady --resume
  is_exact format-2/steady/final.nc 'u=2 + sin(x)' 3e-4
}

@test "make completes an experiment and a polar" {
  enter_examples
  local polar=format-2/out/polar
  # As after an installation whose files are older than the results.
  find format-2/out -type f -exec touch {} +
  make polar OUT=format-2/out ANGLES='2 -2' FORMAT=svg SET='mesh.cells=16 mesh.edge_size= mesh.growth=2
    mesh.x=-0.4,1.4 mesh.y=-0.4,0.4 scheme.degree=1 adapt.model=simple adapt.every=0'
  # The section is symmetric.
  column lift <$polar/polar.tsv | xargs | holds '$2 > 0.1 && abs($1 + $2) < 1e-6'
  for out in format-{1,2}/out; do
    make burgers1d OUT="$out" FORMAT=svg SET="$(<"$out/burgers1d/variation.txt")"
    column linf <"$out/burgers1d/adaptive-vs-exact.tsv" | holds '$1 < 0.1'
    [[ -s $out/burgers1d/history.svg ]]
  done
}
