#!/usr/bin/env bats
# The experiments' make rules, at a small size, on a tree whose case files may be edited.
# shellcheck disable=SC2016 # $1 in a condition is awk's
load helpers

SMALL='mesh.cells=40 time.step=0.01 time.end=0.2 time.snapshots=0.1, 0.2 output.frame_interval='

setup() {
  enter_scratch
  ln -s "$ROOT"/{Makefile,lib,tools,pipelines} .
  cp -r "$ROOT/data" .
  unset MAKEFLAGS MAKELEVEL
}

# Prints what make does.
experiment() {
  make BUILD="$DYMA_BUILD" "$@" >make.log
  awk '/^  [A-Z]/ { print $1, $2 }' make.log | sort
}

@test "make redoes just what a change affects" {
  full_size
  local out=out/burgers1d
  experiment -j2 burgers1d SET="$SMALL"
  [[ $(cd $out && echo *.png) == "$(echo error-000{0,1}.png history.png {magnitude,solution}-000{0,1}.png)" ]]
  [[ $(column time <$out/adaptive-vs-exact.tsv | xargs) == "0.1 0.2" ]]
  column l2 <$out/full-vs-exact.tsv | holds '$1 > 0 && $1 < 1e-2'
  [[ -z $(experiment burgers1d SET="$SMALL") ]]

  rm $out/error-0001.png
  [[ $(experiment burgers1d SET="$SMALL") == "PLOT $out/error-0001.png" ]]

  echo '# a comment' >>data/burgers1d.ini
  [[ $(experiment burgers1d SET="$SMALL") == "START $out" ]]

  sed -i 's/^tol = .*/tol = 1e-5/' data/burgers1d.ini
  [[ $(experiment burgers1d SET="$SMALL adapt.fraction=0.9" | grep RUN) == "RUN $out/adaptive" ]]
  column viscous_share <$out/snapshots.tsv | holds '$1 > 0'

  experiment burgers1d SET="$SMALL time.snapshots=0.2 boundary.u=t" 2>notes
  grep -q "going on without cole-hopf" notes
  [[ -e $out/solution-0000.png && ! -e $out/solution-0001.png && ! -e $out/full-vs-exact.tsv ]]
}

@test "SET takes formulas, a later make goes back, and a failed run leaves no target" {
  local out=results/burgers1d
  total() { dyma-table "$out/full/final.nc" | column total_u; }
  experiment $out/full.files OUT=results SET="$SMALL initial.u=(x > 0) * 2*sin(x)"
  total | holds 'abs($1 - 4) < 0.01'
  experiment $out/full.files OUT=results SET="$SMALL"
  total | holds 'abs($1) < 1e-12'

  run make BUILD="$DYMA_BUILD" $out/full.files OUT=results SET="$SMALL time.step=1 time.end=1000"
  [[ $status -ne 0 && ! -e $out/full.files ]]
  run make BUILD="$DYMA_BUILD" $out/full.files OUT=results SET='initial.u=`touch ran`$(shell touch ran)'
  [[ $status -ne 0 && $output == *initial.u* && ! -e ran ]]
}

# broken TOOL COMMAND...: runs it with the tools in broken/bin, where that one does its work and then
# fails.
broken() {
  rm -rf broken && mkdir -p broken/bin && ln -s "$DYMA_BUILD"/bin/* broken/bin && rm "broken/bin/$1"
  printf '#!/bin/sh\n"%s" "$@"\nexit 3\n' "$DYMA_BUILD/bin/$1" >"broken/bin/$1"
  chmod +x "broken/bin/$1"
  BIN=$PWD/broken/bin PATH=$PWD/broken/bin:$PATH run "${@:2}"
}

@test "an experiment fails if any of its tools does" {
  full_size
  local tool
  for tool in dyma-{mesh,init,compare,run,table,plot}; do
    rm -rf out
    broken "$tool" make BUILD=broken -f pipelines/common/common.mk -f pipelines/burgers1d.mk burgers1d \
      MAKE='make -f pipelines/common/common.mk -f pipelines/burgers1d.mk' SET="$SMALL"
    [[ $status -ne 0 && $output == *"Error "[13]* && $output != *"going on"* ]]
    [[ ! -e out/burgers1d/.done-png ]]
  done
}

@test "a check, a row of the benchmark and a sweep fail if a tool does, however deep it is called" {
  full_size
  cat >check.sh <<'END'
solve advection-1d.ini mesh.cells=8
figure small "$(calculate "2*$(error l2 u u=0)")" 0 100
END
  broken dyma-mark pipelines/verify/harness/verify.sh check check.sh good
  [[ $status -eq 0 && -s good/figures.tsv ]]
  broken dyma-compare pipelines/verify/harness/verify.sh check check.sh bad
  [[ $status -ne 0 && ! -e bad/figures.tsv ]]

  echo 'sample size wc -c < <(dyma-table --version); figure size B size' >row.sh
  broken dyma-table pipelines/bench/harness/bench.sh run bench row.sh
  [[ $status -eq 1 && $(<bench/bench.tsv) == *broken* && $(<bench/bench.tsv) != *size* ]]

  broken dyma-compare pipelines/tradeoff.sh data/sod.ini mesh.cells=20
  [[ $status -ne 0 && $output != *bulk* ]]

  broken dyma-compare pipelines/tradeoff/cost.sh curves test1 none
  [[ $status -ne 0 && $output != *full* ]]
}

@test "a number that is not finite reaches the figure that it enters" {
  # shellcheck source=pipelines/common/measure.sh
  source pipelines/common/measure.sh
  local table=$'x\tu\n1\t2\n2\tNaN\n3\t-Inf\n4\t5'
  [[ $(over most u 'x == 1 || x == 4' <<<"$table") == 5 && $(over least x <<<"$table") == 1 ]]
  [[ $(over most u <<<"$table") == nan && $(over most 'u > 0 ? 1 : 0' 'x == 3' <<<"$table") == nan ]]
  [[ $(over least x 'u > 1' <<<"$table") == nan && $(over last x*nan <<<"$table") == nan ]]
  [[ $(calculate '16*nan') == nan && $(calculate '2*3') == 6 ]]
  [[ $(pick most <<<$'nan\n1') == nan && $(pick most </dev/null) == nan && $(pick most <<<$'9\n10') == 10 ]]
}

@test "the other experiments run, and make help lists them" {
  full_size
  local short='time.end=0.05 time.snapshots=0.05 output.frame_interval='
  experiment burgers2d SET="$short mesh.cells=12" FORMAT=pdf
  [[ -s out/burgers2d/error-0000.pdf && -s out/burgers2d/history.pdf ]]
  experiment sod becker SET="$short mesh.cells=200"
  grep density out/sod/adaptive-vs-exact.tsv | holds '$3 < 5e-3'
  grep velocity_x out/becker/full-vs-exact.tsv | holds '$5 < 7e-3'
  [[ $(make help | grep -cE '^ +(burgers[12]d|sod|becker) ') -eq 4 ]]
}

@test "the shedding table finds the period, drag and lift of a known signal with a ripple" {
  awk -v OFS='\t' 'BEGIN {
    print "time", "viscous_share", "viscous_area_share", "force_x", "force_y"
    for (t = 0; t <= 9; t += 0.001)
      print t, 0.6, 0.2, 0.07 + 0.002*sin(20*t), 0.003 + 0.015*sin(10*t) + 0.001*sin(200*t)
  }' >history.tsv
  awk -v diameter=0.1 -v speed=1 -v density=1 -f pipelines/shedding.awk run=a history.tsv run=b history.tsv |
    tail -n +2 | holds '$2 == 4 && abs($5 - 0.159155) < 2e-4 && abs($6 - 1.4) < 1e-3 &&
      abs($7 - 0.32) < 2e-3 && $8 == 0.6 && $9 == 0.2'
}

@test "the experiments with a body run, and report its force" {
  full_size
  local short='time.end=0.002 time.snapshots=0.002 output.frame_interval= scheme.degree=1 mesh.growth=1.6'
  experiment -j2 cylinder karman SET="$short mesh.cells=8 mesh.wall_size= mesh.wake_size=0.3 mesh.far_size=0.5"
  experiment -j2 aerofoil SET="$short mesh.cells=16 mesh.far_size=1 adapt.levels=1"
  for out in out/{cylinder,karman,aerofoil}; do
    [[ -s $out/solution-0000.png && -s $out/mesh-0000.png && -s $out/error-0000.png && -s $out/forces.png ]]
    column force_x <"$out/full-history.tsv" | holds '$1 > 0'
    grep density "$out/adaptive-vs-full.tsv" | holds '$6 < 1e-2'
  done
  [[ $(column periods <out/karman/shedding.tsv | xargs) == "0 0" && -s out/aerofoil/surface.png ]]
}

@test "the step's full run adapts its mesh, and its finest run is uniform" {
  full_size
  local small='mesh.cells=12, 6 adapt.levels=2 time.end=0.05 time.snapshots=0.05 output.frame_interval='
  experiment -j2 step-finest SET="$small"
  dyma-table out/step/full/final.nc --cells | column model | holds '$1 == 1'
  [[ $(dyma-table out/step/full/final.nc --cells | column level | sort -u | xargs) == "0 1 2" ]]
  dyma-table out/step/finest/final.nc --cells | column level | holds '$1 == 2'
  grep -v finest out/step/costs.tsv | column mean_cells | holds '$1 > 56 && $1 < 56*16'
  grep density out/step/adaptive-vs-finest.tsv | holds '$6 > 0 && $6 < 0.05'
  [[ -s out/step/error-finest-0000.png && -z $(experiment step-finest SET="$small") ]]
  [[ $(make BUILD="$DYMA_BUILD" out/step/{full,finest}.files SET="$small adapt.tol=0.3") != *RUN* ]]
}
