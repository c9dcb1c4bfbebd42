#!/usr/bin/env bats
# Flows that are far slower than their sound: steady, in time, and under gravity.
# shellcheck disable=SC2016 # $1 in a condition is awk's

load helpers
load states
load steady

CYLINDER=$ROOT/tests/cases/slow-cylinder.ini

# duct EQUATIONS [LINE]...: 1 by 8, with a kinematic viscosity of 0.05. The lines follow [model].
duct() {
  printf '%s\n' '[mesh]' 'x = 0, 8' 'y = 0, 1' 'cells = 16, 4' '[scheme]' 'degree = 2' '[output]' \
    'probes = (2, 0.5), (6, 0.5)' '[boundary]' 'type = wall' '[model]' "equations = $1" 'viscosity = 0.05' "${@:2}"
}

# fall_of TABLE QUANTITY: from the first probe to the second.
fall_of() {
  echo "($(column "probe1_$2" <"$1") - $(column "probe2_$2" <"$1"))"
}

# vortices MACH [LINE]...: Taylor and Green's, which stand still without viscosity.
vortices() {
  printf '%s\n' '[model]' 'equations = euler' '[mesh]' 'x = 0, 2*pi' 'y = 0, 2*pi' 'cells = 12' 'periodic = x, y' \
    '[time]' 'end = 1' '[initial]' 'density = 1' 'velocity_x = sin(x)*cos(y)' 'velocity_y = -cos(x)*sin(y)' \
    "pressure = 1/(1.4*$1^2) + (cos(2*x) + cos(2*y))/4" "${@:2}"
}

@test "a cylinder's drag, the pressure at its nose and the solver's work do not depend on the Mach number" {
  for mach in 0.1 0.0001; do
    steady $mach "$CYLINDER" --set={constants.mach=$mach,scheme.degree=2}
    # Dennis and Chang have 1.522 and 1.144.
    column drag <$mach.tsv | holds 'abs($1/1.522 - 1) < 0.02'
    column probe1_pressure <$mach.tsv | holds "abs((\$1 - 101325)/(0.7*101325*$mach^2) - 1.144) < 0.1"
  done
  holds "abs($(column drag <0.1.tsv)/$(column drag <0.0001.tsv) - 1) < 0.01"
  holds "$(linear_iterations 0.0001) < 1.5*$(linear_iterations 0.1)"
}

@test "each fluid has Poiseuille's fall of pressure, at a thousandth of its sound" {
  inflow=('[boundary.right]' 'type = outflow' '[boundary.left]' 'type = inflow' 'velocity_x = 6*y*(1 - y)')
  duct nsf "${inflow[@]}" '[initial]' 'density = 1' 'pressure = 1e6' | steady nsf -
  holds "abs($(fall_of nsf.tsv pressure)/2.4 - 1) < 0.001"
  duct isothermal 'sound_speed = 1000' "${inflow[@]}" '[initial]' 'density = 1' | steady isothermal -
  holds "abs($(fall_of isothermal.tsv pressure)/2.4 - 1) < 0.001"
  duct shallow_water 'gravity = 1e6' "${inflow[@]}" '[initial]' 'height = 1' | steady water -
  holds "abs(1e6*$(fall_of water.tsv height)/2.4 - 1) < 0.001"
}

@test "a known state, and a stream that enters, keep their velocity against a duct's friction" {
  for types in 'dirichlet outflow' 'farfield outflow' 'dirichlet dirichlet'; do
    read -r left right <<<"$types"
    duct nsf '[initial]' 'density = 1' 'pressure = 1e8' 'velocity_x = 6*y*(1 - y)' \
      '[boundary.left]' "type = $left" '[boundary.right]' "type = $right" | steady run -
    column probe2_velocity_x <run.tsv | holds 'abs($1/1.5 - 1) < 0.002'
  done
}

@test "a slow shear flow stays as it is under any stepper, at degree 1" {
  for stepper in auto ssp2; do
    printf '%s\n' '[model]' 'equations = euler' '[mesh]' 'x = 0, 10' 'y = 0, 1' 'cells = 16, 8' 'periodic = x' \
      '[boundary]' 'type = slip' '[time]' 'end = 30' '[scheme]' "stepper = $stepper" '[initial]' 'density = 1.4' \
      'pressure = 1' 'velocity_x = y/50' 'velocity_y = 1e-9*sin(37*x + 91*y)' | dyma-run - -d $stepper >/dev/null
    dyma-compare $stepper/final.nc --exact momentum_y=0 | column linf | holds '$1 < 1e-4'
  done
}

@test "a flow that a pressure, a force or a source drives from rest finds its own speed" {
  air=('[initial]' 'density = 1' 'pressure = 1e6')
  duct nsf "${air[@]}" '[boundary.left]' 'type = inflow' 'pressure = 1e6 + 4.8' 'temperature = 1e6' \
    '[boundary.right]' 'type = outflow' 'pressure = 1e6' | steady pressure -
  warm=(--set={mesh.periodic=x,boundary.temperature=1e6})
  duct nsf 'acceleration = 0.6, 0' "${air[@]}" | steady force - "${warm[@]}"
  duct nsf "${air[@]}" '[source]' 'momentum_x = 0.6' 'energy = 0.6*velocity_x' | steady source - "${warm[@]}"
  for drive in pressure force source; do
    column probe2_velocity_x <$drive.tsv | holds 'abs($1/1.5 - 1) < 0.01'
    values upwind_floor $drive/final.nc | holds '$1 > 1e-3 && $1 < 0.02'
  done
}

@test "air that is warmed by a tenth of a degree rises as it does by ten" {
  for difference in 10 0.1; do
    steady $difference "$ROOT/data/validate/heated-cavity.ini" \
      --set={constants.rayleigh=1e4,constants.difference=$difference,mesh.cells=10,initial.pressure=ambient}
    # De Vahl Davis has 19.617 κ/L on the middle line, and L is (1e4 ν κ T/(g ΔT))^(1/3).
    diffusivity='(1.81e-5*287.05*293/101325/0.71)'
    side=$(awk "BEGIN { print (7100*$diffusivity^2*293/(9.81*$difference))^(1/3) }")
    dyma-table $difference/final.nc --line "0,$side/2:$side/4,$side/2:50" | column velocity_y | sort -g | tail -1 >fastest
    holds "abs($(<fastest)*$side/$diffusivity/19.617 - 1) < 0.02"
  done
}

@test "a gas at rest under gravity settles, and stays at rest" {
  steady run "$ROOT/data/validate/heated-cavity.ini" \
    --set={mesh.cells=6,initial.pressure=ambient,boundary.left.temperature=warmth,boundary.right.temperature=warmth} 2>said
  [[ ! -s said ]]
  dyma-table run/final.nc --cells | column momentum_y | holds 'abs($1) < 1e-7'
}

@test "a slow steady state stays put in time, at any degree, and on defaults in few steps" {
  full_size
  for degree in 1 4; do
    steady rest "$CYLINDER" --set={constants.mach=0.03,mesh.cells=8,mesh.growth=2,scheme.degree=$degree} 2>/dev/null
    for stepper in ssp3 paired; do
      dyma-run rest/final.nc --set={'time.end=0.1*diameter/speed',scheme.stepper=$stepper} --force -d later >later.tsv 2>/dev/null
      holds "abs($(column drag <later.tsv)/$(column drag <rest.tsv) - 1) < 1e-7"
    done
    dyma-run rest/final.nc --set 'time.end=100*diameter/speed' --force -d later >later.tsv 2>/dev/null
    (($(column step <later.tsv) < $(column step <rest.tsv) + 200))
    holds "abs($(column drag <later.tsv)/$(column drag <rest.tsv) - 1) < 1e-7"
  done
}

@test "a named flux stays as it is, and a slow flow is told so" {
  steady named "$CYLINDER" --set={constants.mach=0.02,scheme.flux=hllc} 2>said
  grep -q 'too slow for this flux' said
  [[ $(values upwind_floor named/final.nc) == 0 ]]
  steady default "$CYLINDER" --set constants.mach=0.2
  steady named "$CYLINDER" --set={constants.mach=0.2,scheme.flux=hllc}
  alike named default 1e-3
}

@test "a steady state without the variables of this flux keeps the plain one" {
  steady new "$CYLINDER" --set constants.mach=0.02
  ncks -x -v upwind_floor,upwind_stiff new/final.nc released.nc
  steady again released.nc 2>said
  grep -q 'too slow for this flux' said
  [[ $(values upwind_floor again/final.nc) == 0 ]]
}

@test "in time, slow vortices lose far less energy than with the plain flux, and at degree 2 no more than fast ones" {
  loss() {
    vortices "$1" | dyma-run - --set={scheme.degree="$2",scheme.flux="${3:-}"} --force -d run >/dev/null
    past run kinetic_energy | sed -n '1p;$p' | xargs | awk '{ print 1 - $2/$1 }'
  }
  holds "$(loss 0.005 1) < 0.5*$(loss 0.005 1 hllc)"
  holds "abs($(loss 0.005 2)) < $(loss 0.2 2)"
}

@test "a case that is about sound keeps the plain flux" {
  floor_of() {
    printf '%s\n' '[model]' 'equations = euler' '[mesh]' 'x = -1, 1' 'y = -1, 1' 'cells = 8' '[boundary]' 'type = farfield' \
      '[initial]' 'density = 1' 'pressure = 1' | dyma-mesh - "${@/#/--set=}" | dyma-init -o state.nc
    values upwind_floor state.nc
  }
  bump='exp(-9*(x^2 + y^2))'
  plain='$1 == 0 || $1 == 1'
  floor_of "initial.pressure=1 + 1e-4*$bump" | holds "$plain"
  floor_of "initial.pressure=1 + 1e-4*$bump" initial.velocity_x=0.05 | holds "$plain"
  floor_of "initial.velocity_x=1e-3*$bump" | holds "$plain"
  for pitch in 1 2 3 4 5 6 7 8 9 10 11 12; do
    floor_of boundary.left.type=inflow "boundary.left.velocity_x=1e-3*(1 + sin($pitch*1.7525*t))" | holds "$plain"
  done
  slow='$1 > 1e-4 && $1 < 0.02'
  floor_of boundary.left.type=inflow 'boundary.left.velocity_x=0.01*tanh(t/100)' | holds "$slow"
  floor_of "initial.velocity_x=-0.01*y*$bump" "initial.velocity_y=0.01*x*$bump" | holds "$slow"
  floor_of initial.velocity_y=0.01 boundary.top.type=slip boundary.left.type=slip | holds "$slow"
}
