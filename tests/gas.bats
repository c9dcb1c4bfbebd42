#!/usr/bin/env bats
# Gas dynamics through the tools: the checks of `make verify` at a small size, and the schemes that
# those leave at their defaults.
# shellcheck disable=SC2016 # $1 in a condition is awk's
load helpers
load verify

@test "the isentropic vortex converges at full order" {
  full_size
  passes vortex
}

@test "the limiters leave a resolved vortex alone" {
  full_size
  for limiter in shock none; do
    verify solve vortex.ini scheme.degree=2 mesh.cells=24 scheme.limiter=$limiter
    mv run $limiter
  done
  dyma-compare shock/final.nc none/final.nc | column linf | holds '$1 == 0'
}

@test "manufactured viscous flows of both gases converge at full order with both stresses" {
  full_size
  passes isothermal
  passes nsf
}

@test "Couette flow settles to its exact velocity and temperature" {
  full_size
  passes couette
}

@test "Toro's problems stay positive, converge, and have their star states" {
  full_size
  passes toro
}

@test "four quadrants and a blast wave stay positive and symmetric" {
  full_size
  passes shocks
}

@test "the full model converges to Becker's shock, and the adaptive one finds and keeps it" {
  full_size
  passes becker
}

@test "a wall that starts to slide makes its cells viscous and gives Stokes' profile" {
  full_size
  passes stokes
}

@test "a case in SI units has the flow and the marking of its non-dimensional twin" {
  full_size
  passes units
}

# The bound is the initial jump, 0.875, times two thirds of a cell.
@test "each flux and each stepper solves Sod's problem for both gases" {
  full_size
  for gas in model.equations=nsf 'model.equations=isothermal initial.pressure='; do
    for scheme in flux={richtmyer,rusanov,hll,hllc} stepper={imex1,ssp2,ssp3,split2}; do
      # shellcheck disable=SC2086 # two assignments
      verify solve toro-1.ini $gas "scheme.$scheme" mesh.cells=100 time.end=0.15 adapt.every=50
      holds "$(verify error l1 density riemann) < 0.006"
    done
  done
}

@test "Toro's problems stay positive with viscosity, full and adaptive" {
  local problems=(1 2 3 4 5)
  [[ -z ${DYMA_SANITIZED:-} ]] || problems=(3)
  for problem in "${problems[@]}"; do
    for model in full bulk; do
      verify solve "toro-$problem.ini" mesh.cells=32 scheme.degree=2 model.viscosity=1e-2 \
        adapt.model=$model adapt.tol=1e-6
      stayed_positive
      column mean_viscous_share <history.tsv | tail -n 1 | holds '$1 > 0.05'
    done
  done
}

@test "a step that is too large is retried and reported" {
  verify solve toro-3.ini mesh.cells=100 time.step=0.004 2>said
  grep -q retried said
  stayed_positive
  column retries <history.tsv | tail -n 1 | holds '$1 > 0'
  column total_density <history.tsv | holds 'abs($1 - 1) < 1e-3'
}

@test "at a step in temperature, conduction is switched on without viscosity" {
  dyma-mesh "$ROOT/data/verify/toro-1.ini" --set mesh.cells=40 --set initial.pressure=1 \
    --set model.viscosity=1e-3 --set adapt.heat=separate --set adapt.tol=0 |
    dyma-init | dyma-step --steps 1 | dyma-reconstruct | dyma-estimate | dyma-mark |
    dyma-table --cells >cells.tsv
  column model <cells.tsv | holds '$1 == 0'
  holds "$(verify over least model_heat 'abs(x - 0.5) < 0.025' <cells.tsv) == 1"
  holds "$(verify over most model_heat 'abs(x - 0.5) > 0.1' <cells.tsv) == 0"
}

@test "data that is not physical is refused with the field and the place" {
  start() { dyma-run "$ROOT/data/verify/$1" -d run --set "$2" --set "${3:-$2}"; }
  refused '[initial]: density must be positive, but is -1 at x = 0.75' \
    start toro-1.ini 'initial.density=x < 0.75 ? 1 : -1'
  refused '[initial]: pressure must be positive, but is 0 at x = 0.5' \
    start toro-1.ini 'initial.pressure=x < 0.5'
  refused '[initial]: energy, which is the total per volume, leaves a pressure of -0.4 at x = ' \
    start toro-2.ini initial.energy=1
  refused '[initial]: velocity_x is not finite at x = 0.5' \
    start toro-1.ini 'initial.velocity_x=sqrt(0.5 - x)'
  refused '[boundary.right] at t = 0: pressure must be positive, but is -2 at x = 1' \
    start toro-1.ini boundary.right.type=outflow boundary.right.pressure=-2
  refused '[boundary.top] at t = 0: temperature must be positive, but is -1 at (' \
    start couette.ini boundary.top.temperature=-1
}

@test "make verify is incremental, and fails while a figure is out of its range" {
  full_size
  ln -s "$ROOT"/{Makefile,lib,tools} .
  cp -a "$ROOT"/{data,pipelines} .
  unset MAKEFLAGS MAKELEVEL
  cat >pipelines/verify/trial.sh <<'END'
full_order wave 'u=exp(-0.05*t)*sin(x - t)' 1:16,32 advection-1d.ini
END
  try() { make BUILD="$DYMA_BUILD" verify CHECKS=trial; }
  [[ $(try) == *CHECK*"1 in range, 0 out of range" && -s out/verify/trial/wave.png ]]
  [[ $(try) != *CHECK* ]]

  sed -i 's/^viscosity = .*/viscosity = 0.06/' data/verify/advection-1d.ini
  run try
  [[ $status -ne 0 && $output == *CHECK*"FAILED trial"* ]]
  run try
  [[ $status -ne 0 && $output == *"FAILED trial"* ]]

  echo 'solve advection-1d.ini time.step=10 time.end=1e4' >>pipelines/verify/trial.sh
  run try
  [[ $status -ne 0 && ! -e out/verify/trial/figures.tsv ]]
}

@test "a figure that is missing or not a number is out of range" {
  for value in '' nan -nan inf 2; do
    printf 'header\ncheck\tfigure\t%s\t-inf\t1\n' "$value" >figures.tsv
    run verify judge figures.tsv
    [[ $status -eq 1 ]]
  done
}

# Only the larger viscous set is beyond the size at which diffusion asks the cache early.
@test "four periodic copies of a viscous blast are each the blast alone" {
  for n in 1 2; do
    dyma-run "$ROOT/data/bench/blasts.ini" --set={adapt.model=full,adapt.every=0,time.end=0.002} \
      --set 'initial.pressure=2 + tanh(9*cos(2*pi*x)*cos(2*pi*y) - 5)' \
      --set=mesh.{x,y}=0,$n --set=mesh.cells=$((50 * n)) -d $n >/dev/null
  done
  dyma-table 1/final.nc --cells | column energy | sort -g | sed 'p;p;p' >alone
  dyma-table 2/final.nc --cells | column energy | sort -g | paste alone - |
    holds 'abs($1 - $2) < 1e-9'
}
