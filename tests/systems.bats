#!/usr/bin/env bats
# Shallow water, scalar laws from formulas, laws of viscosity, and sources that use the solution.
# shellcheck disable=SC2016 # $1 in a condition is awk's
load helpers
load verify

CASES=$ROOT/data/verify

# solve CASE FOLDER [KEY=VALUE]...
solve() {
  local words=("${@:3}")
  dyma-run "$1" "${words[@]/#/--set=}" --force -d "$2" >/dev/null
}

# gap RUN ARGUMENT...: the largest error of each field.
gap() {
  dyma-compare "$1/final.nc" "${@:2}" | column linf
}

@test "shallow water has its order, and finds the exact dam break" {
  full_size
  passes shallow-water
}

@test "Sutherland's law keeps the order" {
  full_size
  passes sutherland
}

@test "a flux that is not convex gets the entropy solution" {
  full_size
  passes buckley-leverett
}

@test "a dam breaks onto a bed that is all but dry" {
  solve "$CASES/dam-break.ini" dry 'initial.height=x < 0 ? 1 : 1e-6' time.end=0.5 mesh.cells=200
  dyma-table dry/history.nc | column min_height | holds '$1 > 0'
  dyma-table dry/final.nc --at 0 | column height | holds 'abs($1 - 4/9) < 0.01'
}

@test "a shear wave in shallow water decays at the rate of its viscosity, at any depth" {
  local stepper
  for stepper in imex3 ssp3 split2; do
    solve "$CASES/dam-break.ini" shear mesh.x=0,1 mesh.y=0,2*pi mesh.cells=1,8 mesh.periodic=both \
      initial.height=3 'initial.velocity_x=sin(y)' model.viscosity=0.2 model.gravity=0.1 scheme.degree=3 \
      adapt.model=full scheme.stepper=$stepper
    gap shear --exact 'velocity_x=exp(-0.2*t)*sin(y)' | holds '$1 < 1e-3'
  done
}

@test "Burgers as a formula is the built-in law, with its bounds and its exact solution" {
  local formula=(model.equations=scalar 'model.flux_x=u^2/2' 'model.flux_y=0.5*u*u') words name
  for words in 'burgers1d mesh.cells=100 time.step=2e-3 time.end=1.5 adapt.bounds=yes' \
    'burgers2d mesh.cells=20 time.step=0.01 time.end=0.6'; do
    read -r -a words <<<"$words"
    solve "$ROOT/data/${words[0]}.ini" built "${words[@]:1}"
    solve "$ROOT/data/${words[0]}.ini" "${words[0]}" "${words[@]:1}" "${formula[@]}"
    paste <(dyma-table built/final.nc --cells | column u) <(dyma-table "${words[0]}/final.nc" --cells | column u) |
      holds 'abs($1 - $2) < 1e-12'
    dyma-table built/final.nc "${words[0]}/final.nc" >both.tsv
    for name in e_model e_disc viscous_share; do column $name <both.tsv | paste -s | holds 'abs($1/$2 - 1) < 1e-10'; done
  done
  dyma-table burgers1d/final.nc | column bound_mass | holds '$1 > 0'
  dyma-compare burgers1d/final.nc --solution cole-hopf | column l2 | holds '$1 < 0.2'
}

@test "a concave flux has bounds, and any other law says why it has none" {
  local front='0.6 + 0.4*tanh(20*(x + 0.2*t))' note
  local jam=(mesh.cells=100 'mesh.x=-1,1' model.viscosity=0.02 "initial.u=${front/t)/0)}" time.end=0.3 adapt.bounds=yes)
  solve "$ROOT/data/traffic.ini" jam "${jam[@]}"
  dyma-compare jam/final.nc --exact "u=$front" --mass >error.tsv
  holds "$(column l2 <error.tsv) <= $(dyma-table jam/final.nc | column bound_l2)"
  holds "$(column mass <error.tsv) <= $(dyma-table jam/final.nc | column bound_mass)"
  note=$(solve "$ROOT/data/traffic.ini" cubic "${jam[@]}" 'model.flux_x=u^3' 2>&1)
  [[ $note == *"at most second degree"* ]]
  note=$(solve "$ROOT/data/traffic.ini" reacting "${jam[@]}" source.u=-u 2>&1)
  [[ $note == *"source that uses the solution"* ]]
}

@test "a source that is far faster than the flow sets the step" {
  solve "$CASES/advection-1d.ini" decay model.viscosity=0 model.velocity=0.01 initial.u=1 mesh.cells=4 \
    'source.u=-500*u' time.end=0.004 time.cfl=0.8 scheme.degree=1
  gap decay --exact 'u=exp(-500*t)' | holds '$1 < 1e-4'
  solve "$CASES/advection-1d.ini" growth model.viscosity=0 model.velocity=0.01 initial.u=0.5 mesh.cells=4 \
    'source.u=2000*u*(1 - u)' time.end=1 time.cfl=0.8 scheme.degree=1
  gap growth --exact u=1 | holds '$1 < 1e-12'
}

@test "a source that switches on within a step, or takes u through 0, is followed" {
  react() { solve "$CASES/advection-1d.ini" run model.viscosity=0 mesh.cells=4 time.cfl=0.8 initial.u=1 "$@"; }
  react 'source.u=-1000*(t > 1.01)*u' time.end=1.02
  gap run --exact 'u=exp(-10)' | holds '$1 < 1e-5'
  react 'source.u=1000*max(0.5 - u, 0) - 1' time.end=2
  gap run --exact u=0.499 | holds '$1 < 1e-6'
  react 'source.u=-1 - u' time.end=2
  gap run --exact 'u=2*exp(-t) - 1' | holds '$1 < 1e-5'
}

@test "bed friction does not hold up water that is thin and at rest" {
  local thin=('initial.height=x < 0 ? 1 : 1e-4' mesh.cells=50 time.end=0.5)
  solve "$CASES/dam-break.ini" rough "${thin[@]}" 'source.discharge_x=-9.81*0.03^2*velocity_x*abs(velocity_x)/height^(1/3)'
  dyma-table rough/final.nc | column step | holds '$1 < 20000'
  dyma-table rough/final.nc | column total_height | holds 'abs($1 - 5.0005) < 1e-12'
}

@test "a flux whose argument underflows keeps a finite slope" {
  solve "$CASES/buckley-leverett.ini" run 'model.flux_x=sqrt(abs(u)^3)' mesh.cells=200 scheme.limiter=shock
  dyma-compare run/final.nc --exact 'u=x < t' | column l1 | holds '$1 < 0.02'
}

@test "a source may use the vorticity" {
  solve "$CASES/dam-break.ini" drift mesh.x=0,1 mesh.y=0,2*pi mesh.cells=1,12 mesh.periodic=both \
    initial.height=1 'initial.velocity_x=sin(y)' source.discharge_x=vorticity scheme.degree=3 time.end=0.05
  gap drift --exact 'velocity_x=sin(y - t)' | holds '$1 < 1e-3'
}

atmosphere() {
  printf '%s\n' '[model]' 'equations = euler' '[mesh]' 'x = 0, 1' 'cells = 50' '[initial]' 'density = exp(-x)' \
    'pressure = exp(-x)' '[boundary]' 'type = slip' '[time]' 'end = 2' >air.ini
}

@test "an atmosphere stays at rest, with gravity as an acceleration or as a source" {
  atmosphere
  solve air.ini key model.acceleration=-1
  solve air.ini formulas source.momentum_x=-density 'source.energy=-density*velocity_x'
  gap key --exact velocity_x=0 --exact 'density=exp(-x)' | holds '$1 < 1e-4'
  gap key formulas/final.nc | holds '$1 < 1e-12'
}

@test "the work of a body force heats a channel as the exact profile says" {
  full_size
  atmosphere
  solve air.ini channel model.equations=navier_stokes model.viscosity=0.1 mesh.y=0,1 mesh.cells=1,4 mesh.periodic=x \
    initial.density=1 initial.pressure=4 boundary.type=wall boundary.temperature=4 source.momentum_x=0.8 \
    'source.energy=0.8*velocity_x' scheme.degree=4 adapt.model=full adapt.every=0 time.end=12 scheme.stepper=ssp3
  gap channel --exact 'velocity_x=4*y*(1 - y)' --exact 'temperature=4 + 0.72/3.5/3*(1 - (2*y - 1)^4)' |
    holds '$1 < 1e-4'
}

@test "heat flows through a gas with a power law as Kirchhoff's transform says" {
  full_size
  atmosphere
  local stepper
  for stepper in imex3 split2; do
    solve air.ini slab model.equations=nsf model.viscosity=0.3 model.viscosity_law=power model.viscosity_exponent=1 \
      model.reference_temperature=1 mesh.cells=8 scheme.degree=3 initial.density=1 initial.pressure=1+x \
      boundary.type=wall boundary.temperature=1+x adapt.model=full time.end=10 scheme.stepper=$stepper
    gap slab --exact 'temperature=sqrt(1 + 3*x)' | holds '$1 < 1e-3'
    dyma-table slab/final.nc --boundary left | column heat_flux | holds 'abs($1/(1.5*0.3*3.5/0.72) - 1) < 1e-3'
  done
}

@test "the small tools and two threads give the bits of dyma-run when the diffusion varies" {
  local words=(--set mesh.cells=40 --set time.step=0.004 --set time.end=0.02 --set model.viscosity=0.05) stepper
  for stepper in imex3 split2 ssp3; do
    OMP_NUM_THREADS=2 dyma-run "$ROOT/data/dambreak.ini" "${words[@]}" --set scheme.stepper=$stepper --force -d run >/dev/null
    dyma-mesh "$ROOT/data/dambreak.ini" "${words[@]}" --set scheme.stepper=$stepper | dyma-init -o state.nc
    for _ in 1 2 3 4 5; do dyma-step state.nc | dyma-reconstruct | dyma-estimate | dyma-mark -o state.nc; done
    [[ $(dyma-table state.nc) == "$(dyma-table run/final.nc)" ]]
    dyma-table state.nc | column viscous_share | holds '$1 > 0'
  done
}

@test "laws and data that cannot hold get one clear message" {
  start() {
    local words=("${@:2}")
    dyma-mesh "$1" "${words[@]/#/--set=}" >"$BATS_TEST_TMPDIR/mesh.nc" && dyma-init "$BATS_TEST_TMPDIR/mesh.nc" -o start.nc
  }
  atmosphere
  local oil=$CASES/buckley-leverett.ini dam=$CASES/dam-break.ini
  refused 'model.flux_x is not finite at u = -0.5' start "$oil" 'model.flux_x=sqrt(u)' 'initial.u=x < 0 ? 1 : -0.5'
  refused 'no finite slope, at u = 0.3' start "$oil" 'model.flux_x=1/(u - 0.3)'
  refused 'model.flux_x is not finite at u = 0' start "$oil" 'model.flux_x=log(u)'
  refused 'model.flux_x jumps between u = 0.48' start "$oil" 'model.flux_x=u > 0.5 ? u : u/2'
  refused 'shift u' start "$oil" 'model.flux_x=(u - 1000)^2/((u - 1000)^2 + (1001 - u)^2/2)' 'initial.u=1000 + (x < 0)'
  refused 'may depend on the solution, but not on x' start "$oil" 'model.flux_x=u*x'
  refused 'model.flux_x is missing' start "$oil" model.flux_x=
  refused 'height must be positive or 0, but is -1 at x =' start "$dam" 'initial.height=2*(x < 0) - 1'
  refused 'give a formula for height' start "$dam" initial.height=
  refused 'would hide the height' start "$dam" constants.height=1
  refused 'take no density' start "$dam" initial.density=1
  refused 'the Euler equations have none' start air.ini model.viscosity=1e-3
  refused 'needs model.reference_temperature' start air.ini model.viscosity_law=sutherland
  refused 'so name it' start air.ini model.viscosity_exponent=0.7
  refused 'no direction for its last number' start air.ini model.acceleration=0,-1
  refused 'momentum_x is not finite' start air.ini 'source.momentum_x=1/velocity_x'
}

@test "a constant that a state rests on cannot be changed under it" {
  dyma-mesh "$ROOT/data/dambreak.ini" --set constants.n=20 --set mesh.cells=n | dyma-init -o state.nc
  refused 'the mesh rests on mesh.cells' dyma-step state.nc --set constants.n=40
  refused 'the solution rests on initial.height' dyma-step state.nc --set constants.upstream=3
  dyma-compare state.nc --exact 'height=x < 0 ? upstream : downstream' | column linf | holds '$1 < 1e-14'
}
