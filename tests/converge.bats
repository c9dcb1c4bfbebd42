#!/usr/bin/env bats
# shellcheck disable=SC2016 # $1 in a condition is awk's
load helpers

EXACT='u=exp(-0.01*t)*sin(x - t)'

setup() {
  enter_scratch
  cat >wave.ini <<'END'
[model]
equations = advection
velocity = 1
viscosity = 0.01
[mesh]
x = 0, 2*pi
cells = 16
periodic = x
[initial]
u = sin(x)
[time]
end = 1
[output]
probes = 2
END
}

teardown() {
  [[ -z ${runner:-} ]] || kill -KILL "$runner" 2>/dev/null || true
}

# of QUANTITY COLUMN: its values in table.tsv, by run.
of() {
  awk -F '\t' -v name="$1" 'NR == 1 || $4 == name' table.tsv | column "$2"
}

last() {
  of "$@" | tail -n 1
}

# true_error STATE NORM REFERENCE: of the first field.
true_error() {
  dyma-compare "$1" "$3" --relative | column "$2" | sed -n 1p
}

# near ESTIMATE TRUTH FACTOR
near() {
  holds "$1 < $3*$2 && $2 < $3*$1"
}

@test "each run has its value, and an error near the true one" {
  dyma-converge wave.ini -d ladder --of u --of probe1_u --of total_u --runs 4 >table.tsv 2>said
  [[ $(head -n 1 table.tsv | xargs) == 'run cells seconds quantity value error model_error order' ]]
  [[ $(of u cells | xargs) == '16 32 64 128' && ! -s said ]]
  holds "abs($(last u value) - sqrt(3.14159265)*exp(-0.01)) < 1e-4 && abs($(last u order) - 2) < 0.3"
  for run in 1 2 3 4; do
    near "$(of u error | sed -n ${run}p)" "$(true_error ladder/run-$run/final.nc l2 --exact="$EXACT")" 1.5
  done
  holds "abs($(last probe1_u value) - exp(-0.01)*sin(1)) < 2*$(last probe1_u error)"
  holds "$(last probe1_u error) < 1e-3 && $(last total_u error) < 1e-13"
  cmp ladder/final.nc ladder/run-4/final.nc
  dyma-run wave.ini -d single
  cmp single/final.nc ladder/run-1/final.nc
  gnuplot -e 'set terminal dumb; set logscale xy; plot "table.tsv" using "seconds":"error"'
}

@test "an accuracy is met by a run no finer than it needs, and a tighter one goes on from there" {
  for accuracy in 1e-3 2e-5; do
    dyma-converge wave.ini -d ladder --accuracy $accuracy >table.tsv
    near "$(true_error ladder/final.nc relative_l2 --exact="$EXACT")" "0.7*$accuracy" 1.8
    of u seconds >seconds-$accuracy
  done
  [[ $(<seconds-2e-5) == "$(<seconds-1e-3)"?* ]]
  dyma-converge wave.ini -d ladder --accuracy 0.5 >table.tsv
  holds "$(last u cells) >= 16"
}

@test "a shock has its error in both norms" {
  for norm in l1 l2; do
    dyma-converge "$ROOT/data/verify/toro-1.ini" --set mesh.cells=50 -d ladder --norm $norm >table.tsv
    [[ $(column quantity <table.tsv | sed -n 1,3p | xargs) == 'density momentum_x energy' ]]
    near "$(last density error)" "$(true_error ladder/final.nc $norm --solution=riemann)" 2
  done
}

@test "the modelling error is found, and an accuracy below it is refused" {
  dyma-converge wave.ini -d ladder --set adapt.model=simple --runs 4 >table.tsv
  near "$(last u model_error)" 'sqrt(3.14159265)*(1 - exp(-0.01))' 1.02
  near "$(last u error)" "$(true_error ladder/final.nc l2 --exact="$EXACT")" 1.1
  run dyma-converge wave.ini -d ladder --set adapt.model=simple --accuracy 1e-3
  [[ $status -eq 1 && $output == *'modelling error of u alone'* ]]
}

@test "a fixed step falls with the cells, and an adapted mesh converges too" {
  dyma-converge wave.ini -d fixed --set time.step=0.05 >table.tsv
  [[ $(dyma-table fixed/run-?/final.nc | column step | xargs) == '20 40 80' ]]
  dyma-converge "$ROOT/data/tradeoff/test1.ini" -d adapted --set adapt.mesh=bulk --set scheme.degree=2 \
    --set model.viscosity=0.02 --set adapt.levels=2 >table.tsv
  near "$(last u error)" "$(true_error adapted/final.nc l2 --solution=cole-hopf)" 2
  holds "$(last u cells) < 512/2"
}

@test "a step keeps its corner, and a curved mesh is halved" {
  full_size
  dyma-converge "$ROOT/data/tradeoff/step.ini" -d step --set time.end=0.05 --norm l1 --of density \
    --accuracy 5e-3 >table.tsv
  holds "$(last density error) < 5e-3*$(last density value)"
  # Archimedes: the force is the weight of the displaced fluid, until that has begun to move.
  dyma-converge "$ROOT/tests/cases/cylinder.ini" -d cylinder --set time.end=1e-6 --set mesh.cells=8 \
    --of force_y --of force_x >table.tsv 2>said
  of force_y cells | awk 'NR > 1 { print $1/before } { before = $1 }' | holds '$1 == 4'
  holds "abs($(last force_y value) - 3.14159265/4) < 2e-3 && $(last force_x error) < 1e-10"
  [[ $(<said) != *force_x* ]]
}

@test "a flow that has no limit is said not to converge" {
  full_size
  local shear=("$ROOT/tests/cases/shear.ini" -d ladder --of velocity_y)
  dyma-converge "${shear[@]}" >table.tsv 2>said
  grep -q 'warning: velocity_y is not converging' said
  run dyma-converge "${shear[@]}" --accuracy 1e-2 --runs 3
  [[ $status -eq 1 && $output == *'the accuracy is not met'* ]]
}

@test "it stops before a run that the memory cannot hold" {
  full_size
  run bash -c 'ulimit -d 100000 && OMP_NUM_THREADS=1 exec dyma-converge "$@" >table.tsv' - wave.ini -d ladder \
    --set mesh.cells=20000 --set time.end=1e-12 --set time.step=1e-12 --runs 8
  [[ $status -eq 1 && $output == *'stopped before run'*'would need'* ]]
  cmp ladder/final.nc "ladder/run-$(last u run)/final.nc"
  [[ ! -e ladder/run-$(($(last u run) + 1)) ]]
}

@test "it sees that a shock in L2 is out of reach" {
  run dyma-converge "$ROOT/data/verify/toro-1.ini" --set mesh.cells=24 -d ladder --accuracy 1e-7
  [[ $status -eq 1 && $output == *'converges too slowly (at shocks, try --norm l1)'* ]]
}

@test "a ladder that is stopped and killed goes on to the same results" {
  full_size
  local options=(wave.ini --set time.step=1e-4 --set time.end=2 --set output.history_every=100) signal run=2
  dyma-converge "${options[@]}" -d whole | cut -f 1,2,4- >whole.tsv
  for signal in TERM KILL; do
    dyma-converge "${options[@]}" -d parts >/dev/null 2>&1 3>&- &
    runner=$!
    for _ in {1..3000}; do [[ -e parts/run-$run/checkpoint.nc ]] && break || sleep 0.01; done
    kill -$signal "$runner"
    wait "$runner" || true
    runner=
    [[ ! -e parts/run-$run/final.nc ]]
    run=$((run + 1))
  done
  dyma-converge "${options[@]}" -d parts --resume | cut -f 1,2,4- | cmp - whole.tsv
  cmp parts/final.nc whole/final.nc
}

@test "bad input is refused, and earlier results stay" {
  refused "did you mean 'max_u'" dyma-converge wave.ini -d ladder --of max_v
  refused 'need a boundary in output.forces' dyma-converge "$ROOT/data/sod.ini" -d ladder --of force_x
  refused 'it is no field' dyma-converge "$ROOT/data/sod.ini" -d ladder --of velocity_z
  refused 'no points in output.probes' dyma-converge "$ROOT/data/sod.ini" -d ladder --of probe1_density
  refused 'l1 or l2' dyma-converge wave.ini -d ladder --norm linf
  refused 'from 2 to 24' dyma-converge wave.ini -d ladder --runs 1
  refused 'between 0 and 1' dyma-converge wave.ini -d ladder --accuracy 0
  refused 'not a pipe' dyma-converge <(cat wave.ini) -d ladder
  refused 'give -d DIR' dyma-converge wave.ini

  dyma-run wave.ini -d single
  refused 'results of a single run' dyma-converge wave.ini -d single
  refused 'give a case file' dyma-converge single/final.nc -d ladder
  dyma-run wave.ini -d own/run-1
  refused 'holds results' dyma-converge wave.ini -d own

  dyma-converge wave.ini -d ladder --runs 4
  refused 'model.viscosity has changed' dyma-converge wave.ini -d ladder --set model.viscosity=0.02
  echo '5 x' >>ladder/ladder.tsv
  refused 'no list of runs' dyma-converge wave.ini -d ladder
  touch ladder/run-4/notes.txt
  dyma-converge wave.ini -d ladder --set model.viscosity=0.02 --force
  [[ $(ls ladder/run-4) == notes.txt ]]
}

@test "on seeded problems the estimate is near the true error, and an accuracy is met" {
  full_size
  seeded() { OMP_NUM_THREADS=1 /usr/bin/python3 -B "$ROOT/tests/error_estimates.py" . "$@" | column ratio; }
  seeded 1 20 estimate >ratios
  holds '$1 > 1/3' <ratios
  awk '$1 > 0.5 && $1 < 2' ratios | wc -l | holds '$1 >= 18'
  seeded 1 5 accuracy | holds '$1 < 1.3'
}

@test "the curves of the trade-off fall, and give gains at equal error" {
  full_size
  export BIN=$DYMA_BUILD/bin QUICK=yes
  for action in reference curves; do bash "$ROOT/pipelines/tradeoff/cost.sh" $action tube converged >tube.tsv; done
  [[ $(column method <tube.tsv | LC_ALL=C sort -u | xargs) == 'balanced balanced+mesh bulk full maximum' ]]
  column error <tube.tsv | holds '$1 > 0 && $1 < 0.1'
  # Here the full model's error is 1/t², and the other's 1/(3t)².
  printf '%s\t1\tauto\t1\t1\t%s\t%s\n' method seconds error full 1 1 full 2 0.25 full 9 0.01234 \
    balanced 0.1 11.1111 balanced 1 0.11111 >made.tsv
  awk -f "$ROOT/pipelines/tradeoff/gains.awk" made.tsv | column balanced | xargs | grep -x '3.00 3.00 NaN'
}
