#!/usr/bin/env bats
# Right answers with no key of [scheme] or [adapt] but the degree.
# shellcheck disable=SC2016 # $1 in a condition is awk's

load helpers
load states

# solve KEY=VALUE...: a case of these keys alone, into run/. Prints the summary.
solve() {
  dyma-run - "${@/#/--set=}" --force -d run <<<'[model]'
}

LINE=(mesh.x='0,1' mesh.cells=200)
FRONT=(model.equations=burgers model.viscosity=2e-3 "${LINE[@]}" 'initial.u=1 - tanh((x - 0.2)/4e-3)'
  boundary.type=outflow time.end=0.5)
FRONT_AT_END='u=1 - tanh((x - 0.2 - t)/4e-3)'

l2() {
  dyma-compare run/final.nc --exact "$1" | column l2
}

# counted ROW: from the profile in the file `profile`.
counted() {
  awk -v row="$1" '$1 == row { print $2 }' profile
}

@test "a viscous front has the full model's error, with few viscous cells and few estimates" {
  solve "${FRONT[@]}" adapt.model=full >/dev/null
  full=$(l2 "$FRONT_AT_END")
  dyma-run - "${FRONT[@]/#/--set=}" --force -d run --profile <<<'[model]' >row.tsv 2>profile
  holds "$(l2 "$FRONT_AT_END") < 1.05*$full"
  holds "$(column mean_viscous_share <row.tsv) < 0.3 && 8*$(counted estimate) < $(counted steps)"
  [[ $(dyma-table run/history.nc | column step | wc -l) == $(($(counted steps) + 1)) ]]
}

@test "a shell loop of single steps gives dyma-run's bytes, with markings that choose their time" {
  full_size
  for mesh in none bulk; do
    keys=("${FRONT[@]}" mesh.cells=60 time.end=0.06 time.step=0.002 time.snapshots=0.03
      adapt.mesh="$mesh" adapt.levels=1 adapt.mesh_every=12)
    steps=$(solve "${keys[@]}" | column step)
    dyma-mesh - "${keys[@]/#/--set=}" <<<'[model]' | dyma-init -o state.nc
    for ((step = 1; step <= steps; step++)); do
      dyma-step state.nc | dyma-reconstruct | dyma-estimate | dyma-mark | dyma-refine -o state.nc
      ((step != 15)) || cmp state.nc run/snapshot-0000.nc
    done
    cmp state.nc run/final.nc
  done
}

@test "seeded random flows are as accurate as with the full model" {
  full_size
  OMP_NUM_THREADS=1 /usr/bin/python3 "$ROOT/tests/random_flows.py" . 32 37 >rows.tsv
  column ratio <rows.tsv | holds '$1 < 1.15'
  holds "$(column viscous_share <rows.tsv | sort -g | sed -n 1p) < 0.5"
}

@test "a rule with a tolerance says when it leaves a wall to slip, and balanced does not leave one" {
  full_size
  lid=(model.equations=nsf model.viscosity=1e-3 "${LINE[@]}" mesh.y='0,1' mesh.cells=24 initial.density=1
    initial.pressure=1 boundary.type=wall boundary.top.type=wall boundary.top.velocity_x=0.1 time.end=0.1)
  solve "${lid[@]}" adapt.tol=1 2>said >/dev/null
  grep -q 'left 100% of the no-slip wall' said
  solve "${lid[@]}" adapt.every=1 2>said | column viscous_share | holds '$1 < 0.7'
  [[ $(count 'without viscosity' said) == 0 ]]
  dyma-table run/final.nc --line 0.01,0.01:0.99,0.01:24 | column model | holds '$1 == 1'
}

@test "a boundary layer on a hot wall is left alone on a coarse mesh" {
  full_size
  plates=(model.equations=nsf model.viscosity=0.01 mesh.x='0,1' mesh.y='0,1' mesh.cells='2,4' mesh.periodic=x
    initial.pressure=1 'initial.temperature=1 + 2*y' boundary.type=wall boundary.temperature=1
    boundary.top.type=wall boundary.top.temperature=3 boundary.top.velocity_x=0.3 time.end=10)
  for degree in 1 2; do
    solve "${plates[@]}" scheme.degree=$degree scheme.limiter=positivity >/dev/null
    mv run/final.nc plain.nc
    solve "${plates[@]}" scheme.degree=$degree >/dev/null
    dyma-compare run/final.nc plain.nc | column linf | holds '$1 == 0'
  done
}

@test "a plane shock at Mach 6 stays plane, which with hllc it does not" {
  full_size
  duct=(model.equations=euler mesh.x='0,150' mesh.y='0,4' mesh.cells='150,4' boundary.type=slip
    boundary.left.type=inflow time.end=23 'initial.velocity_x=x < 5 ? 175/36 : 0'
    'initial.pressure=x < 5 ? 251/6 : 1'
    'initial.density=x < 5 ? 1.4*216/41 : 1.4 + 1e-6*(y > 1 && y < 2)')
  across() { dyma-table run/final.nc --cells | column velocity_y | sed 's/^-//' | sort -g | tail -n 1; }
  solve "${duct[@]}" >/dev/null
  holds "$(across) < 1e-5"
  solve "${duct[@]}" scheme.flux=hllc >/dev/null
  holds "$(across) > 1e-3"
}

@test "the step sees an inflow that starts late, a short pulse and a fast source" {
  still=(model.equations=burgers "${LINE[@]}" initial.u=0 boundary.right.type=outflow time.end=1)
  solve "${still[@]}" 'boundary.left.u=t > 0.5 ? 1 : 0' | column total_u | holds 'abs($1 - 0.25) < 2e-4'
  solve "${still[@]}" 'boundary.left.u=abs(t - 0.5025) < 0.002' | column total_u |
    holds 'abs($1/0.002 - 1) < 0.03'
  solve "${still[@]}" boundary.left.type=outflow 'source.u=cos(600*t)' \
    model.equations=advection model.velocity=0 | column total_u | holds 'abs(600*$1 - sin(600)) < 1e-3'
  solve model.equations=burgers "${LINE[@]}" mesh.periodic=x initial.u=0 'source.u=900*(2 + sin(2*pi*x))' \
    time.end=0.5 mesh.cells=20 | column total_u | holds 'abs($1 - 900) < 1e-6'
}

@test "a pulse of a source that also depends on x has its total" {
  solve model.equations=burgers "${LINE[@]}" mesh.cells=20 mesh.periodic=x initial.u=0 time.end=10 \
    'source.u=exp(-((t - 5.03)/0.001)^2 - 99*(x - 0.5)^2)' | column total_u |
    holds 'abs($1/(0.001*3.14159265/sqrt(99)) - 1) < 0.01'
}

@test "a source and strong diffusion find their balance" {
  full_size
  for degree in 1 2; do
    solve model.equations=burgers model.viscosity=1 "${LINE[@]}" mesh.cells=40 mesh.periodic=x initial.u=0 \
      'source.u=4e-3*pi^2*sin(2*pi*x)' time.end=10 scheme.degree=$degree >/dev/null
    l2 'u=1e-3*sin(2*pi*x)' | holds '$1 < 3e-6'
  done
}

@test "a pulse that comes in after a quiet spell finds viscous cells" {
  full_size
  inlet=(model.equations=advection model.viscosity=1e-3 "${LINE[@]}" initial.u=0 time.end=4.2
    'boundary.left.u=exp(-((t - 3.7)/0.03)^2)' boundary.right.type=outflow)
  solve "${inlet[@]}" adapt.{model=full,every=0} scheme.degree=3 >/dev/null
  mv run/final.nc fine.nc
  # The models are compared under one stepper. Those of auto may add a third to the mesh's error.
  solve "${inlet[@]}" adapt.model=full scheme.stepper=paired >/dev/null
  full=$(dyma-compare run/final.nc fine.nc | column l2)
  solve "${inlet[@]}" scheme.stepper=paired | column mean_viscous_share | holds '$1 < 0.5'
  dyma-compare run/final.nc fine.nc | column l2 | holds "\$1 < $full + 2e-5"
  solve "${inlet[@]}" | column mean_viscous_share | holds '$1 < 0.5'
  dyma-compare run/final.nc fine.nc | column l2 | holds "\$1 < 1.3*$full"
}

@test "a trace of a kink or of noise in the data spoils nothing" {
  smooth=(model.equations=euler "${LINE[@]}" mesh.cells=12 mesh.periodic=x initial.pressure=1
    'initial.density=2 + sin(2*pi*x)' scheme.degree=3 time.end=1e-9)
  for velocity in '1e-9*abs(x - 0.43)' '1e-4*mod(43758.5*sin(12989.8*x), 1)'; do
    solve "${smooth[@]}" "initial.velocity_x=$velocity" >/dev/null
    l2 'density=2 + sin(2*pi*x)' | holds '$1 < 3e-5'
  done
}

@test "a strong blast is reconstructed to the bit as dyma-run had it" {
  solve model.equations=euler "${LINE[@]}" mesh.y='0,1' mesh.cells=10 initial.density=1 boundary.type=slip \
    'initial.pressure=hypot(x, y) < 0.33 ? 1000 : 0.01' scheme.degree=2 time.end=0.012 \
    output.frame_interval=0.002 >/dev/null
  for frame in run/frame-000[1-6].nc; do
    dyma-reconstruct "$frame" | dyma-estimate | dyma-mark | cmp - "$frame"
  done
}

@test "a flow is not steady while its data is still to change" {
  solve model.equations=euler "${LINE[@]}" mesh.cells=20 initial.density=1.4 initial.velocity_x=0.3 \
    initial.pressure=1 boundary.left.type=farfield boundary.right.type=outflow \
    'boundary.right.pressure=1.025 + 0.025*tanh(5*(t - 4))' time.end=60 time.steady=1e-6 >row.tsv
  holds "abs($(column max_pressure <row.tsv) - 1.05) < 1e-3 && $(column time <row.tsv) < 60"
}

@test "auto takes the stepper that suits the flow" {
  steppers() {
    dyma-run - "${@/#/--set=}" --force -d run --profile <<<'[model]' 2>&1 >/dev/null |
      grep _steps | sort -gk 2 | tail -n 1 | cut -f 1
  }
  wave=(model.equations=advection "${LINE[@]}" mesh.periodic=x 'initial.u=sin(2*pi*x)' time.end=1)
  [[ $(steppers "${wave[@]}") == paired_steps ]]
  [[ $(steppers "${wave[@]}" mesh.cells=20 scheme.degree=3) == ssp3_steps ]]
  [[ $(steppers "${wave[@]}" 'initial.u=x < 0.5' scheme.limiter=shock) == ssp2_steps ]]
  [[ $(steppers "${wave[@]}" model.viscosity=0.01) == split2_steps ]]
}

@test "a state of format 1 goes on with bulk and imex3, and a new one with its own defaults" {
  dyma-mesh - "${FRONT[@]/#/--set=}" --set time.end=0.02 <<<'[model]' >old.nc
  ncdump -h old.nc | grep 'default_model = "balanced"'
  ncatted -h -a dyma_format,global,o,i,1 -a default_model,global,d,, -a default_stepper,global,d,, old.nc
  dyma-run old.nc -d old >/dev/null
  dyma-run - "${FRONT[@]/#/--set=}" --set time.end=0.04 --resume -d old <<<'[model]' >resumed.tsv
  solve "${FRONT[@]}" time.end=0.02 adapt.model=bulk scheme.stepper=imex3 >/dev/null
  dyma-run -d run --resume --set time.end=0.04 | cmp - resumed.tsv
  solve "${FRONT[@]}" time.end=0.02 adapt.fraction=0.99 scheme.stepper=imex3 >/dev/null
  dyma-run -d run --resume --set time.end=0.04 | cmp - resumed.tsv
  ncatted -h -a default_model,global,o,c,best old/final.nc
  refused 'default_model must be bulk or balanced' dyma-table old/final.nc
}

@test "auto keeps the mesh's accuracy where a diffusing wave flows in" {
  full_size
  local exact='exp((1 - sqrt(1 + (6e-3*4*pi)^2))/6e-3*x)*sin(4*pi*y)' stepper
  printf '%s\n' '[model]' 'equations = advection' 'velocity = 1, 0' 'viscosity = 3e-3' '[mesh]' 'x = 0, 1' \
    'y = 0, 0.5' 'periodic = y' 'cells = 24, 12' '[scheme]' 'degree = 3' '[initial]' "u = $exact" '[boundary]' \
    '[time]' 'end = 0.2' >inflow.ini
  for stepper in auto ssp3; do
    dyma-run inflow.ini -d $stepper --set scheme.stepper=$stepper >/dev/null
    dyma-compare $stepper/final.nc --exact "u=$exact" | column l2 >$stepper.txt
  done
  holds "$(<auto.txt) < 1.3*$(<ssp3.txt)"
}

@test "a jump that no limiter or viscosity damps does not blow up" {
  printf '%s\n' '[model]' 'equations = burgers' '[mesh]' 'x = 0, 1' 'cells = 76' '[scheme]' 'degree = 3' \
    '[initial]' 'u = x < 0.5594 ? -0.3784 : 0.9303' '[boundary]' '[time]' 'end = 0.35' >fan.ini
  dyma-run fan.ini -d run >/dev/null
  holds "$(dyma-compare run/final.nc --solution riemann | column l1) < 5e-3"
}
