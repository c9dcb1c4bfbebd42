#!/usr/bin/env bats
# The tools of the stages: their options, their order, and what --set may change.

load helpers
load states

# Makes a state of each stage.
stages() {
  dyma-mesh "$ROOT/tests/cases/wave.ini" -o mesh.nc
  dyma-init mesh.nc | dyma-step -o stepped.nc
  dyma-reconstruct stepped.nc -o reconstructed.nc
  dyma-estimate reconstructed.nc -o estimated.nc
}

@test "a file from the wrong stage is refused with the tool to run first" {
  stages
  cp "$ROOT/tests/cases/wave.ini" .
  refused 'run dyma-mesh' dyma-init wave.ini -o out.nc
  refused 'run dyma-init' dyma-step mesh.nc -o out.nc
  refused 'run dyma-init' dyma-reconstruct mesh.nc -o out.nc
  refused 'run dyma-reconstruct' dyma-estimate stepped.nc -o out.nc
  refused 'reconstructed.nc: the state holds no indicators; run dyma-estimate' \
    dyma-mark reconstructed.nc -o out.nc
  refused 'give a case file' dyma-mesh mesh.nc -o out.nc
  dyma-step estimated.nc -o later.nc
  refused 'run dyma-reconstruct' dyma-estimate later.nc -o out.nc
}

@test "--set refuses a key that the state rests on, and names the tool that can change it" {
  stages
  refused 'mesh.cells; change it with dyma-mesh' dyma-init mesh.nc --set mesh.cells=9
  for change in model.equations=advection scheme.degree=2 initial.u=x; do
    refused "${change%=*}; change it with dyma-init" dyma-step stepped.nc --set "$change"
  done
  refused 'model.viscosity; change it with dyma-reconstruct' \
    dyma-estimate reconstructed.nc --set model.viscosity=1
  refused "did you mean 'tol'" dyma-mark estimated.nc --set adapt.tool=1
}

@test "--set drops the indicators only if they rest on the key" {
  stages
  dyma-step --steps 0 estimated.nc --set adapt.tol=1 -o kept.nc
  has_variable rate_disc kept.nc
  dyma-step --steps 0 estimated.nc --set boundary.u=1 -o dropped.nc
  ncdump -h dropped.nc | grep 'stage = "solution"'
}

@test "a change to a reference model holds from the next step" {
  start wave | dyma-step --set adapt.model=full -o full.nc
  values previous_model full.nc | holds "\$1 == 1"
  dyma-mark full.nc --set adapt.model=simple -o simple.nc
  values model simple.nc | holds "\$1 == 0"
}

@test "dyma-init starts any state afresh, and may change the degree" {
  stages
  dyma-init estimated.nc --set scheme.degree=3 -o again.nc
  start wave --set scheme.degree=3 | cmp - again.nc
}

@test "dyma-init --from carries a polynomial to another mesh and degree, and keeps the time" {
  start hump --set 'initial.u=x*y^2' --set mesh.periodic=none >start.nc
  ncap2 -s time=0.004 start.nc source.nc
  dyma-mesh "$ROOT/tests/cases/hump.ini" --set mesh.cells=4,5 --set mesh.x=0,1 |
    dyma-init --from source.nc --set scheme.degree=3 -o moved.nc
  holds "$(values time moved.nc) == 0.004"
  # The mean of y² over a cell of height 0.4 exceeds its value at the centre by 0.4²/12.
  paste <(values x moved.nc) <(values y moved.nc) <(values u moved.nc) |
    holds "abs(\$3 - \$1 * (\$2^2 + 0.16/12)) < 1e-14"

  dyma-mesh "$ROOT/tests/cases/hump.ini" --set mesh.x=0,2 -o wider.nc
  refused 'source.nc: its mesh does not reach' dyma-init wider.nc --from source.nc
  dyma-mesh "$ROOT/tests/cases/blast.ini" -o gas.nc
  refused 'the case needs those of nsf' dyma-init gas.nc --from source.nc
}

@test "dyma-step counts steps, stops at time.end, and passes it with --until" {
  start wave >start.nc
  dyma-step start.nc --steps 4 -o four.nc
  [[ $(values step four.nc) == 4 ]]
  dyma-step four.nc --steps 5 -o end.nc 2>said
  grep -q 'after 2 of 5 steps' said
  holds "$(values time end.nc) == 0.03"
  refused 'has reached time.end' dyma-step end.nc
  dyma-step end.nc --until 0.0412 -o beyond.nc
  holds "$(values time beyond.nc) == 0.0412"
  dyma-step start.nc --until 1 --steps 4 | cmp - four.nc
  refused 'give a later --until' dyma-step end.nc --until 0.01
  refused 'whole number' dyma-step start.nc --steps 1.5
}

@test "dyma-step that blows up gives the time, the place and a remedy, and no file" {
  start wave --set time.step=5 --set time.end=1e4 >start.nc
  run dyma-step start.nc --until 1e4 -o out.nc
  [[ $status -eq 1 && $output == *'t = '*'x = '*time.step* ]]
  [[ $(ls -A) == start.nc ]]
}

@test "without time.end the stages mark as for a distant end, and nothing steps" {
  printf '%s\n' '[model]' 'equations = burgers' 'viscosity = 1e-3' '[mesh]' 'x = 0, 1' 'cells = 16' \
    '[initial]' 'u = tanh(200*(0.53 - x))' '[boundary]' 'u = exp(-t)*(1 - 2*x)' \
    '[adapt]' 'mesh = bulk' 'every = 4' >case.ini
  marked() { dyma-mesh case.ini "${@/#/--set=}" | dyma-init | dyma-reconstruct | dyma-estimate | dyma-mark; }
  local keys
  # In the last two, no wave moves.
  for keys in adapt.model={balanced,bulk} 'model.equations=advection model.velocity=0 model.viscosity='{0,1e-3}; do
    read -r -a keys <<<"$keys"
    marked "${keys[@]}" | dyma-refine -o endless.nc
    marked "${keys[@]}" time.end=100 | dyma-refine -o distant.nc
    cmp <(dyma-table endless.nc -c x,u,model,level --cells) <(dyma-table distant.nc -c x,u,model,level --cells)
  done
  dyma-table endless.nc | column cells | holds "\$1 > 16"
  marked adapt.model=budget >state.nc
  dyma-table state.nc --at 0.53 | column model | holds "\$1 == 1"
  dyma-compare state.nc state.nc -o - | dyma-vtk -o difference.vtu
  dyma-plot state.nc -o u.svg

  local remedy='time.end is missing; give it, as with --set time.end=T, or use dyma-steady'
  refused "case.ini: $remedy" dyma-run case.ini -d run
  refused "$remedy" dyma-converge case.ini -d ladder
  refused "$remedy" dyma-step state.nc --until 1 -o next.nc
  dyma-step state.nc --steps 0 --set adapt.halo=1 | dyma-step --set time.end=1 -o next.nc
}
