#!/usr/bin/env bats
# dyma-steady: its solutions, its adaptation, its failures, and resuming.
# shellcheck disable=SC2016 # $1 in a condition is awk's

load helpers
load states
load mpi
load steady

CASES=$ROOT/tests/cases
LAYER='u=-tanh(x/0.04)'
SMALL_CYLINDER=("$ROOT/data/validate/cylinder.ini" --set={mesh.cells=8,mesh.wake_size=8,scheme.degree=1})

@test "a viscous layer converges at the order q + 1, with either diffusion" {
  for keys in '1 ip' '2 ip' '3 ip' '2 ldg'; do
    read -r degree diffusion <<<"$keys"
    for cells in 160 320; do
      steady "$cells" "$CASES/layer.ini" --set={mesh.cells=$cells,scheme.degree="$degree",scheme.diffusion="$diffusion"} \
        --set adapt.model=full
    done
    holds "$(error_of 160 "$LAYER")/$(error_of 320 "$LAYER") > 2^$degree.7"
  done
}

@test "each system finds its manufactured flow from another with the same totals" {
  for name in isothermal-newtonian:density shallow-water:height; do
    field=${name#*:}
    for cells in 6 12; do
      steady "$cells" "$ROOT/data/verify/${name%:*}.ini" --set={mesh.cells=$cells,scheme.degree=2} \
        --set "initial.$field=2 + sin(x + y)/2 + cos(3*x)/10"
    done
    exact="$field=2 + sin(x + y)/2"
    holds "$(error_of 6 "$exact")/$(error_of 12 "$exact") > 6"
  done
  steady flux "$CASES/layer.ini" --set={model.equations=scalar,model.flux_x=u^2/2,mesh.cells=160,scheme.degree=2}
  holds "$(error_of flux "$LAYER") < 2e-4"
}

@test "advection with a source has its exact boundary layer, in 2D" {
  exact='x - exp((x - 1)/0.1)'
  steady run - <<END
[model]
equations = advection
velocity = 1, 0
viscosity = 0.1
[mesh]
x = 0, 1
y = 0, 1
cells = 16, 3
periodic = y
[initial]
u = 0
[source]
u = 1
[boundary]
type = dirichlet
u = $exact
[scheme]
degree = 3
END
  holds "$(error_of run "u=$exact") < 1e-5"
}

@test "a closed flow keeps its mass, and has Couette's temperature" {
  steady run "$ROOT/data/verify/couette.ini"
  holds "abs($(column total_density <run.tsv) - 1) < 1e-12"
  holds "$(error_of run 'temperature=1 + y*(1 - y)/4') < 1e-5"
}

@test "an oblique shock has its pressure, and the mesh adapts to it" {
  steady run "$ROOT/data/verify/ramp.ini" --set={mesh.cells=15\,10,adapt.mesh=bulk,adapt.levels=2,adapt.every=}
  dyma-table run/final.nc --line 0.8,0.15:1.4,0.3:20 | column pressure | holds 'abs($1 - 1.7066) < 0.01'
  holds "$(column cells <run.tsv) < 150*16/3"
  [[ $(dyma-table run/final.nc --cells | column level | sort -n | sed -n '1p;$p' | xargs) == '0 2' ]]
}

@test "the model and the mesh adapt, and keep the error of the full model on the finest mesh" {
  steady full "$CASES/layer.ini" --set={mesh.x=-4\,0,mesh.cells=640,adapt.model=full}
  steady model "$CASES/layer.ini" --set={mesh.x=-4\,0,mesh.cells=640,adapt.model=balanced}
  holds "$(column viscous_share <model.tsv) < 0.5"
  holds "$(error_of model "$LAYER") < 1.1*$(error_of full "$LAYER")"
  steady mesh "$CASES/layer.ini" --set={mesh.x=-4\,0,mesh.cells=80,adapt.mesh=bulk,adapt.levels=3}
  holds "$(column cells <mesh.tsv) < 160"
  holds "$(error_of mesh "$LAYER") < 1.3*$(error_of full "$LAYER")"
}

@test "it shows the residual, and keeps a history that can be drawn" {
  dyma-steady "$CASES/layer.ini" -d run >summary.tsv 2>said
  [[ $(grep -c '^iteration .* residual ' said) == "$(past run step | wc -l)" ]]
  grep -q 'steady after' said
  holds "$(past run residual | tail -1) < 1e-10*$(past run residual | sed -n 1p)"
  dyma-plot run/history.nc -o history.svg
  grep -q residual history.svg
  dyma-steady "$CASES/layer.ini" -d loose --tolerance 1e-3 --set adapt.model=full -q >/dev/null 2>said
  [[ ! -s said ]]
  ratio="$(past loose residual | tail -1)/$(past loose residual | sed -n 1p)"
  holds "$ratio < 1e-3 && $ratio > 1e-9"
}

@test "a start from a state nearby is shorter, and ends alike" {
  full_size
  steady near "${SMALL_CYLINDER[@]}"
  steady cold "${SMALL_CYLINDER[@]}" --set constants.reynolds=35
  steady warm near/final.nc --set constants.reynolds=35
  alike warm cold 1e-6
  (($(column step <warm.tsv) < $(column step <cold.tsv)))
  dyma-run "${SMALL_CYLINDER[@]}" --set={constants.reynolds=35,time.end=0.2} -d early >/dev/null
  steady late early/final.nc
  alike late cold 1e-6
}

@test "a steady state stays put in time, where splitting would be the cheapest" {
  full_size
  viscous=(--set={mesh.cells=12,constants.reynolds=0.5,time.end=0.5})
  # A state of a release without paired steps has no cheaper way.
  dyma-mesh "${SMALL_CYLINDER[@]}" "${viscous[@]}" | dyma-init -o cold.nc
  ncatted -h -a auto_takes_long_steps,global,d,, cold.nc
  dyma-run cold.nc -d cold --profile 2>&1 | grep -E '^split2_steps\s[1-9]'
  steady rest "${SMALL_CYLINDER[@]}" "${viscous[@]}"
  ncatted -h -a auto_takes_long_steps,global,d,, rest/final.nc -o unpaired.nc
  dyma-run unpaired.nc -d unpaired >/dev/null
  alike unpaired rest 1e-7
  dyma-run rest/final.nc -d later >/dev/null
  alike later rest 1e-7
}

@test "a solve that is cut short ends with status 1, and resumes" {
  steady whole "${SMALL_CYLINDER[@]}"
  run dyma-steady "${SMALL_CYLINDER[@]}" -q -d run --iterations 6
  [[ $status -eq 1 && $output == *'no steady state after 6 iterations'*--resume* && ! -e run/final.nc ]]
  dyma-steady -q -d run --resume >/dev/null
  alike run whole 1e-6
  [[ $(past run step | xargs) == "$(seq 0 "$(past run step | tail -1)" | xargs)" ]]
  [[ ! -e run/checkpoint.nc && ! -e run/last-good.nc ]]
}

@test "a signal leaves a checkpoint" {
  mkfifo said
  dyma-steady "$ROOT/data/validate/cylinder.ini" --set mesh.refine=1 -d run 2>said 3>&- &
  { read -r && kill -TERM $! && grep -q 'continue with --resume'; } <said
  wait $! || (($? == 143))
  [[ $(values step run/checkpoint.nc) == "$(past run step | tail -1)" && ! -e run/final.nc ]]
}

@test "a flow without a steady state ends with status 1, its best state and the cause" {
  run dyma-steady "$ROOT/data/verify/couette.ini" --set source.density=0.1 -q -d filling
  [[ $status -eq 1 && $output == *'total of density changes by 0.1 per unit'*filling/last-good.nc* ]]
  [[ ! -e filling/final.nc ]]
  dyma-table filling/last-good.nc | column min_density | holds '$1 > 0'
  # Bratu's problem has no solution beyond a factor of 3.51.
  bratu=("$CASES/layer.ini" --set={model.equations=advection,model.velocity=0,model.viscosity=1,mesh.x=0\,1,initial.u=0,boundary.u=0})
  steady below "${bratu[@]}" --set 'source.u=3*exp(u)'
  holds "abs($(column max_u <below.tsv) - 0.6401) < 2e-3"
  run dyma-steady "${bratu[@]}" --set 'source.u=4*exp(u)' -q -d above
  [[ $status -eq 1 && $output == *'no steady state'* && -e above/last-good.nc ]]
}

@test "bad input is refused" {
  refused 'uses t' dyma-steady "$CASES/wake.ini" -d run
  refused 'between 0 and 1' dyma-steady "$CASES/layer.ini" -d run --tolerance 2
  dyma-run "$CASES/layer.ini" --set time.end=0.01 -d stepped >/dev/null
  refused 'holds a run in time' dyma-steady -d stepped --resume
  dyma-steady "$CASES/layer.ini" --set adapt.bounds=yes -q -d run 2>said | { ! grep bound_; }
  grep -q 'no bounds' said
}

@test "the need of memory is checked first, and is near the peak" {
  full_size
  command=(dyma-steady "$ROOT/data/validate/cylinder.ini" -q -d run)
  limited() { (ulimit -d 70000 && "${command[@]}"); }
  refused 'the steady solve on 1178 cells of degree 2 would need' limited
  run limited
  [[ $output =~ need\ about\ ([0-9.]+)\ MB ]]
  need=${BASH_REMATCH[1]}
  peak=$(env time -f %M "${command[@]}" 2>&1 >/dev/null)
  holds "$peak/1000 < 1.2*$need && $need < 1.6*$peak/1000"
}

@test "threads give the same bytes, and ranks the same solution" {
  steady one "${SMALL_CYLINDER[@]}"
  OMP_NUM_THREADS=2 OMP_WAIT_POLICY=passive steady two "${SMALL_CYLINDER[@]}"
  cmp one/final.nc two/final.nc
  on 3 dyma-steady "${SMALL_CYLINDER[@]}" -q -d three >/dev/null
  alike three one 1e-6
  adapted=("$CASES/layer.ini" --set={adapt.mesh=bulk,adapt.levels=3})
  steady alone "${adapted[@]}"
  on 3 dyma-steady "${adapted[@]}" -q -d shared >/dev/null
  alike shared alone 1e-6
}

@test "dyma-converge estimates the error of a steady state" {
  dyma-converge "$CASES/layer.ini" --set={mesh.cells=80,scheme.degree=2} --steady --of u -d ladder >table.tsv
  ratio="$(column error <table.tsv | tail -1)/$(error_of ladder "$LAYER")"
  holds "$ratio > 0.5 && $ratio < 2"
  dyma-converge "$CASES/layer.ini" --set={mesh.cells=80,scheme.degree=2} --steady --of u -d ladder >again.tsv
  cmp table.tsv again.tsv
}

@test "a ladder in time and a steady one are not taken for each other" {
  both=("$CASES/layer.ini" --set time.end=0.01)
  dyma-converge "${both[@]}" -d timed >/dev/null 2>&1
  refused 'holds a run in time' dyma-converge "$CASES/layer.ini" --steady -d timed
  dyma-converge "${both[@]}" --steady -d steady >/dev/null 2>&1
  cp -r steady before
  run dyma-converge "${both[@]}" -d steady
  [[ $status -ne 0 && $output == *'resume it with the tool that started it'* ]]
  diff -r before/run-1 steady/run-1
}

@test "a shock on which long steps stick comes to rest" {
  full_size
  steady run "$ROOT/data/validate/transonic.ini" --set=mesh.{x=-100\,100,y=-100\,100,growth=1.5}
  column lift <run.tsv | holds '$1 > 0.341 && $1 < 0.363'
}

@test "seeded flows converge from a cold start" {
  full_size
  /usr/bin/python3 -B "$ROOT/tests/steady_cases.py" . 1 3 >table.tsv
  column status <table.tsv | holds '$1 == 0'
  column orders <table.tsv | holds '$1 >= 6'
}
