#!/usr/bin/env bats
# The boundaries of a gas, against steady states and exact reflections.
# shellcheck disable=SC2016 # $1 in a condition is awk's
load helpers
load verify

ISOTHERMAL=(model.equations=isothermal initial.pressure=)
THROUGH=(boundary.left.type=inflow boundary.right.type=outflow)

duct() {
  dyma-run "$ROOT/tests/cases/duct.ini" --force -d run --set adapt.every=20 "${@/#/--set=}" >/dev/null
}

# Both ends reflect sound, as in an organ pipe, so it takes viscosity to settle.
@test "a subsonic inflow sets velocity and density or temperature, and the outflow the pressure" {
  local flow=("${THROUGH[@]}" boundary.left.velocity_x=0.4 boundary.right.pressure=0.9
    model.viscosity=0.3 adapt.model=full mesh.cells=4 time.end=100)
  duct "${flow[@]}" boundary.left.density=1.2
  within 1e-4 density=1.2 velocity_x=0.4 pressure=0.9
  duct "${flow[@]}" boundary.left.temperature=1.5
  within 1e-4 temperature=1.5 velocity_x=0.4 pressure=0.9
  duct "${flow[@]}" "${ISOTHERMAL[@]}"
  within 1e-4 density=0.9 velocity_x=0.4
}

@test "without viscosity, each of the two reaches its values opposite a far field" {
  duct boundary.left.type=inflow boundary.left.velocity_x=0.4 boundary.left.density=1.2 \
    mesh.cells=8 time.end=40
  within 1e-6 density=1.2 velocity_x=0.4
  duct boundary.right.type=outflow boundary.right.pressure=0.7 mesh.cells=8 time.end=30
  dyma-table run/final.nc --line 0.5:1:9 | column pressure | holds 'abs($1 - 0.7) < 1e-6'
}

@test "a supersonic inflow sets the whole state, and the outflow nothing" {
  local flow=("${THROUGH[@]}" boundary.left.velocity_x=3 boundary.left.density=1.4
    boundary.right.pressure=0.5 time.end=3)
  duct "${flow[@]}" boundary.left.pressure=1
  within 1e-10 density=1.4 velocity_x=3 pressure=1
  duct "${flow[@]}" "${ISOTHERMAL[@]}"
  within 1e-10 density=1.4 velocity_x=3
}

@test "an outflow at a higher pressure lets gas back in, until the duct has that pressure" {
  full_size
  for pressure in 2 100; do
    duct boundary.left.type=slip boundary.right.type=outflow boundary.right.pressure=$pressure \
      boundary.right.temperature=1 mesh.cells=8 time.end=60
    stayed_positive
    within "1e-2*$pressure" pressure=$pressure
    within 1e-2 velocity_x=0
  done
}

@test "an inflow survives a blast from within, and data that points outwards" {
  full_size
  for speed in 0.3 3 -0.3; do
    duct boundary.left.type=inflow boundary.left.velocity_x=$speed initial.velocity_x=$speed \
      'initial.pressure=abs(x - 0.3) < 0.1 ? 1000 : 1' mesh.cells=20 time.end=30
    stayed_positive
    within 1e-3 density=1 velocity_x=$speed pressure=1
  done
}

@test "a far field lets sound and entropy waves out, and reflects under a thousandth" {
  local pulse='1e-3*exp(-100*(x - 0.5)^2)' stream=(initial.velocity_x=0.5 scheme.degree=2)
  duct "${stream[@]}" "initial.pressure=1 + $pulse" "initial.density=1 + $pulse/1.4" time.end=1.4
  within 1e-6 density=1 velocity_x=0.5 pressure=1
  duct "${stream[@]}" "initial.density=1 + 100*$pulse" time.end=2
  within 1e-4 density=1 velocity_x=0.5 pressure=1
  duct "${stream[@]}" "${ISOTHERMAL[@]}" "initial.density=1 + $pulse" time.end=1.9
  within 1e-6 density=1 velocity_x=0.5
}

# Gas at unit density, pressure and speed stops behind a shock that runs back at the speed s - 1.
# Then p = 1 + s, where s = k + √(k² + γ) and k = (γ + 1)/4.
@test "slip reflects a shock at the exact pressure" {
  local stream=(initial.velocity_x=1 boundary.right.type=slip mesh.cells=100 time.end=0.6)
  behind() { dyma-table run/final.nc --line 0.8:1:21 | column pressure; }
  duct "${stream[@]}"
  behind | holds 'abs($1/(1.6 + sqrt(0.36 + 1.4)) - 1) < 2e-3'
  duct "${stream[@]}" "${ISOTHERMAL[@]}"
  behind | holds 'abs($1/(1.5 + sqrt(0.25 + 1)) - 1) < 2e-3'
}

@test "Couette flow has the exact temperature over an adiabatic wall and over a hot one" {
  full_size
  local small=(mesh.cells='1,4' scheme.degree=3 time.end=30)
  verify solve couette.ini "${small[@]}" boundary.bottom.temperature=
  within 1e-4 velocity_x=y 'temperature=1 + (1 - y^2)/4'
  verify solve couette.ini "${small[@]}" boundary.bottom.temperature=1.5
  within 1e-4 velocity_x=y 'temperature=1.5 - y/2 + y*(1 - y)/4'
}
