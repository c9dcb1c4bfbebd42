#!/usr/bin/env bats
# `make polar` on a coarse mesh, by the Makefile of the installed examples.
# shellcheck disable=SC2016 # $1 in a condition is awk's, and the odd names are meant literally
load helpers
load examples

COARSE='mesh.cells=24 mesh.edge_size=0.005 mesh.growth=2 mesh.x=-60,60 mesh.y=-60,60'
TINY='mesh.cells=16 mesh.edge_size= mesh.growth=2 mesh.x=-5,5 mesh.y=-5,5 scheme.degree=1'

setup() {
  enter_scratch
  enter_examples
}

# Prints what make does, on one line.
polar() {
  make polar SET="$TINY" "$@" >make.log || return
  sed 's|out/polar/||; s/, from//; s/the free stream/cold/' make.log | xargs
}

# at ANGLE COLUMN [FOLDER]
at() {
  awk -v angle="$1" 'NR == 1 || $1 == angle' "${3:-out}/polar/polar.tsv" | column "$2"
}

@test "NACA 0012 has the lift of potential flow, and a warm start gives a cold one's result sooner" {
  full_size
  [[ $(polar SET="$COARSE" ANGLES='2 -2' MACH=0.4) == *"angle+2 cold "*"angle-2 2° "* ]]
  [[ $(column angle <out/polar/polar.tsv | xargs) == "-2 2" ]]
  # 2π(1 + 0.77 t/c) to a radian, with Prandtl and Glauert's factor; and d'Alembert's paradox.
  at 2 lift | holds 'abs($1/2/(0.120/sqrt(1 - 0.4^2)) - 1) < 0.03'
  at 2 drag | holds 'abs($1) < 1e-3'
  at 2 moment | holds 'abs($1) < 0.01'
  holds "abs($(at 2 lift) + $(at -2 lift)) < 1e-6 && abs($(at 2 drag) - $(at -2 drag)) < 1e-6"
  holds "abs($(at 2 moment) + $(at -2 moment)) < 1e-6 && $(at -2 iterations) < $(at 2 iterations)"
  # The stagnation pressure is 1 + M²/4, and the suction peak lies on the upper side.
  column cp <out/polar/cp+2.tsv | sort -g | tail -n 1 | holds 'abs($1 - 1.04) < 0.06'
  sed 1d out/polar/cp+2.tsv | sort -g -k 3,3 | sed -n 1p | holds '$1 < 0.2 && $2 > 0'
  [[ $(cd out/polar && LC_ALL=C bash -c 'echo *.png') == "cp+2.png cp-2.png polar.png" ]]
}

@test "a user's cambered file, named from the folder of the call, follows thin-aerofoil theory" {
  full_size
  local file='my "wings"/it'\''s $HOME #1.dat' here=$PWD
  mkdir -p "elsewhere/${file%/*}" && cd elsewhere
  # A parabolic camber of h = 0.03 has no lift at -2h radians, and a moment of -πh.
  awk 'NR > 1 { print $1, $2/2 + 4*0.03*$1*(1 - $1) }' ../data/naca0012.dat >"$file"
  make -C "$here" polar SET="$COARSE" AEROFOIL="$file" ANGLES=-3.44 OUT='my results' FORMAT=svg
  at -3.44 lift '../my results' | holds 'abs($1) < 0.02'
  at -3.44 moment '../my results' | holds 'abs($1/-0.0942 - 1) < 0.08'
  grep -F "${file#*/}, Mach 0.2, inviscid" '../my results/polar/polar.svg'
}

@test "REYNOLDS gives a wall with friction, and more drag than both sides of a flat plate have" {
  full_size
  polar SET="$COARSE scheme.degree=1" REYNOLDS=500 ANGLES=0
  at 0 drag | holds '$1 > 2*1.328/sqrt(500) && $1 < 4*1.328/sqrt(500)'
  awk '$1 > 0.1 && $1 < 0.3 { print $4*sqrt(500*$1)/0.664 }' out/polar/cp+0.tsv | holds '$1 > 0.7 && $1 < 2.5'
}

@test "make polar redoes just what a change affects" {
  cp data/naca0012.dat wing.dat
  export AEROFOIL=wing.dat ANGLES=0
  polar
  echo '# a comment' | tee -a wing.dat >>data/polar.ini
  polar >did && [[ -z $(<did) ]]
  [[ $(polar ANGLES='-0 1.50') == "STEADY angle+1.5 0° PLOT cp+1.5.png TABLE polar.tsv PLOT polar.png" ]]
  [[ $(polar FORMAT=pdf) == "PLOT cp+0.pdf TABLE polar.tsv PLOT polar.pdf" ]]
  [[ ! -e out/polar/cp+1.5.tsv && ! -e out/polar/polar.png ]]
  awk 'NR > 1 && NF == 2 { print $1, 1.1*$2 }' data/naca0012.dat >wing.dat
  [[ $(polar) == "MESH mesh.nc STEADY angle+0 cold "* && ! -e out/polar/angle+1.5 ]]
}

@test "an angle that does not converge is marked and fails the make, and the others go on" {
  sabotage 'angle=\+1|final.nc.*angle=\+3' 'set -- "$@" --iterations 1'
  run make polar SET="$TINY" ANGLES='0 1 2 3'
  [[ $status -ne 0 && $output == *"no steady state at 1°,"* ]]
  [[ $output == *"angle+1, from 0°"*"angle+1, from the free stream"*"angle+2, from 0°"* ]]
  [[ $output == *"angle+3, from 2°"*"angle+3, from the free stream"* ]]
  [[ $(grep NaN out/polar/polar.tsv | xargs) == "1 NaN NaN NaN NaN" ]]
  holds "abs($(at 3 lift)/$(at 2 lift) - 1.5) < 0.05"
  [[ -s out/polar/polar.png && -s out/polar/cp+3.png && ! -e out/polar/cp+1.tsv ]]
  run make polar SET="$TINY" ANGLES=1
  [[ $status -ne 0 && $output == *"no steady state at 1°,"* && ! -e out/polar/polar.png ]]
}

@test "an interrupted polar leaves no table, and goes on from the last angle that it finished" {
  sabotage 'angle=\+1' '! rm stop 2>/dev/null || kill -TERM $$'
  touch stop
  run make polar SET="$TINY" ANGLES='0 1'
  [[ $status -ne 0 && $output != *"angle+1, from the free"* && ! -e out/polar/polar.tsv ]]
  [[ $(polar ANGLES='0 1') == "STEADY angle+1 0° PLOT cp+1.png TABLE polar.tsv PLOT polar.png" ]]
}

@test "a bad variable is refused by its name, before any work" {
  local variable
  for variable in ANGLES={,'0 two','0,2',90,'2 2.0','$(shell touch ran)'} MACH={0,fast,-0.3} REYNOLDS={0,1/2} \
    AEROFOIL={absent.dat,data} SET=mesh.angle=2; do
    run make polar "$variable"
    [[ $status -ne 0 && $output == "make polar: ${variable%%=*} "* && ! -e out && ! -e ran ]]
  done
  run make polar AEROFOIL=data/sod.ini
  [[ $status -ne 0 && $output == *"data/sod.ini"* && $output != *STEADY* ]]
  [[ $(make help) == *" polar "* ]]
}
