#!/usr/bin/env bats
# Paired and implicit steps, the error in time, and the choice of auto.
# shellcheck disable=SC2016 # $1 in a condition is awk's
load helpers
load mpi
load states

GRADED=$ROOT/tests/cases/graded.ini

# solve FOLDER CASE KEY=VALUE...: the summary goes to FOLDER.tsv, and the messages with the profile to FOLDER.log.
solve() {
  local keys=("${@:3}")
  dyma-run "$2" "${keys[@]/#/--set=}" --force --profile -d "$1" <<<'[model]' >"$1.tsv" 2>"$1.log"
}

# counted NAME FOLDER
counted() {
  awk -v name="$1" '$1 == name { print $2 }' "$2.log"
}

# gap FOLDER FOLDER FIELD [NORM]
gap() {
  dyma-compare "$1/final.nc" "$2/final.nc" | awk -v field="$3" 'NR == 1 || $1 == field' | column "${4:-linf}"
}

# by_tools STEPS CASE KEY=VALUE...: a shell loop of so many steps, into state.nc.
by_tools() {
  local keys=("${@:3}") step
  dyma-mesh "$2" "${keys[@]/#/--set=}" | dyma-init -o state.nc
  for ((step = 0; step < $1; step++)); do
    dyma-step state.nc | dyma-reconstruct | dyma-estimate | dyma-mark | dyma-refine -o state.nc
  done
}

@test "on a graded mesh auto pairs its steps, for far less work than ssp3 and the same answer" {
  full_size
  solve auto "$GRADED"
  solve plain "$GRADED" scheme.stepper=ssp3 time.cfl=0.95
  holds "$(counted paired_steps auto) > 0.8*$(counted steps auto) && $(counted stages auto) < $(counted stages plain)/3"
  gap auto plain velocity_x | holds '$1 < 2e-3'
}

@test "paired steps give the same bytes on ranks and threads, and after a resume, while model and mesh adapt" {
  full_size
  local keys=(scheme.stepper=paired model.viscosity=2e-4 adapt.balance=1 adapt.mesh=bulk adapt.levels=1 time.{snapshots=1,end=2} scheme.limiter=positivity boundary.sponge=3) ranks
  OMP_NUM_THREADS=1 solve alone "$GRADED" "${keys[@]}"
  holds "$(counted refine alone) >= 2 && $(counted stages alone) > 3.5*$(counted steps alone)"
  column mean_viscous_share <alone.tsv | holds '$1 < 0.9'
  for ranks in 3 8; do
    on $ranks dyma-run "$GRADED" "${keys[@]/#/--set=}" --force -d ranks >/dev/null 2>&1
    cmp alone/final.nc ranks/final.nc
  done
  OMP_NUM_THREADS=3 solve resumed alone/snapshot-0000.nc
  cmp alone/final.nc resumed/final.nc
}

@test "so they do in a shell loop, which never batches its cells by class" {
  full_size
  local keys=(scheme.stepper=paired time.snapshots=1 time.end=12)
  dyma-mesh "$GRADED" "${keys[@]/#/--set=}" | dyma-init -o start.nc
  dyma-run start.nc -d run >/dev/null 2>&1
  by_tools "$(values step run/snapshot-0000.nc)" "$GRADED" "${keys[@]}"
  cmp state.nc run/snapshot-0000.nc
  solve again run/snapshot-0000.nc
  cmp run/final.nc again/final.nc
}

@test "a shock among large cells leaves the small ones their paired stages, and stays free of overshoots" {
  local tube=(model.equations=euler mesh.{x=0\,1,cells=100,grading=30} boundary.type=slip time.end=0.1 scheme.degree=2
    'initial.density=x < 0.6 ? 1 : 0.125' 'initial.pressure=x < 0.6 ? 1 : 0.1')
  solve paired - "${tube[@]}" scheme.stepper=paired
  solve plain - "${tube[@]}" scheme.stepper=ssp3
  holds "$(counted steps paired) < $(counted steps plain)/4"
  holds "$(column min_density <paired.tsv) > 0.122 && $(column max_density <paired.tsv) < 1.005"
  holds "abs($(column total_density <paired.tsv)/$(column total_density <plain.tsv) - 1) < 1e-13"
  gap paired plain density l1 | holds '$1 < 5e-4'
}

@test "a slow flow takes implicit steps, as many at any Mach number, and they agree with explicit ones" {
  full_size
  solve slow "$GRADED" constants.mach=0.002 time.end=5 scheme.degree=1
  solve slower "$GRADED" constants.mach=0.0002 time.end=5 scheme.degree=1
  holds "$(counted implicit_steps slow) == $(counted steps slow) && $(counted steps slow) < 130 && $(counted steps slower) < 130"
  solve plain "$GRADED" constants.mach=0.002 time.end=5 scheme.stepper=paired scheme.degree=1
  gap slow plain velocity_x | holds '$1 < 5e-3'
}

@test "implicit steps agree within the tolerance on ranks, after a resume and in a shell loop" {
  full_size
  local keys=(constants.mach=0.003 scheme.stepper=implicit time.{tolerance=1e-5,step=0.05,end=0.5,snapshots=0.25}) ranks
  solve alone "$GRADED" "${keys[@]}"
  for ranks in 3 8; do
    on $ranks dyma-run "$GRADED" "${keys[@]/#/--set=}" --force -d ranks >/dev/null 2>&1
    gap alone ranks velocity_x | holds '$1 < 10*1e-5'
  done
  solve resumed alone/snapshot-0000.nc
  gap alone resumed velocity_x | holds '$1 < 10*1e-5'
  by_tools 10 "$GRADED" "${keys[@]}"
  mkdir loop && mv state.nc loop/final.nc
  gap alone loop velocity_x | holds '$1 < 10*1e-5'
  holds "abs($(dyma-table loop/final.nc | column e_disc)/$(column e_disc <alone.tsv) - 1) < 0.01"
}

@test "no step errs by more than time.tolerance, and a looser one takes fewer" {
  local wave=(model.{equations=advection,viscosity=1e-5} mesh.{x=0\,1,cells=40,periodic=x} scheme.degree=4
    'initial.u=sin(8*pi*x)' time.end=4 adapt.model=full) stepper tolerance
  solve exact - "${wave[@]}" scheme.stepper=ssp3 time.cfl=0.05
  for stepper in auto paired implicit; do
    for tolerance in 1e-4 1e-8; do
      solve $tolerance - "${wave[@]}" scheme.stepper=$stepper time.tolerance=$tolerance
      gap $tolerance exact u l2 | holds "\$1 < $tolerance*$(counted steps $tolerance)/sqrt(2)"
    done
    holds "$(counted steps 1e-4) < $(counted steps 1e-8)/3"
  done
}

@test "a faint pulse in a gas is followed, even where thin cells call for implicit steps" {
  full_size
  local pulse=(model.equations=euler mesh.{x=0\,1,cells=60,grading=1e5} boundary.type=slip scheme.degree=3 time.end=0.3
    'initial.density=1.4 + 1e-6*exp(-100*(x - 0.4)^2)' 'initial.pressure=1 + 1e-6*exp(-100*(x - 0.4)^2)') stepper
  solve implicit - "${pulse[@]}" mesh.grading=100 scheme.stepper=implicit
  solve plain - "${pulse[@]}" mesh.grading=100 scheme.stepper=ssp3
  gap implicit plain pressure | holds '$1 < 1e-3*1e-6'
  solve auto - "${pulse[@]}"
  solve plain - "${pulse[@]}" scheme.stepper=implicit time.step=1e-3
  holds "$(counted implicit_steps auto) > 0"
  gap auto plain pressure | holds '$1 < 0.02*1e-6'
}

@test "sound that an inflow sends into a slow flow is followed, be it a late pulse or a tone on a ramp" {
  full_size
  local duct=(model.{equations=euler,gas_constant=287} mesh.{x=0\,10,y=0\,1,cells=40\,2,periodic=y} scheme.degree=2
    initial.{density=1.2,pressure=101325,velocity_x=0.3} boundary.left.type=inflow boundary.right.type=farfield)
  # A plane wave has the pressure rho c v, which is 412.6 Pa for each m/s. The pulse has run 3.4 m.
  solve pulse - "${duct[@]}" 'boundary.left.velocity_x=0.3 + 0.01*exp(-((t - 0.3)/0.002)^2)' time.end=0.31
  dyma-table pulse/final.nc | column max_pressure | holds 'abs(($1 - 101325)/4.126 - 1) < 0.02'
  solve tone - "${duct[@]}" 'boundary.left.velocity_x=0.3 + 0.1*min(t, 0.3) + 0.002*sin(400*t)' time.end=0.4
  dyma-table tone/final.nc -c min_pressure,max_pressure | tail -n 1 | holds 'abs(($2 - $1)/(2*0.8252) - 1) < 0.02'
  solve ramp - "${duct[@]}" 'boundary.left.velocity_x=(t < 1)*(0.3 + 0.01*t) + (t >= 1)*0.31' time.end=3
  holds "$(counted steps ramp) < 300"
}

@test "implicit steps leave a slow shear flow its even pressure" {
  full_size
  solve run - model.{equations=euler,gas_constant=287} mesh.{x=0\,10,y=0\,1,cells=40\,4,periodic=both} scheme.degree=2 \
    initial.{density=1.2,pressure=101325} 'initial.velocity_x=0.3*sin(2*pi*y)' time.end=0.3
  holds "$(counted implicit_steps run) == $(counted steps run)"
  dyma-table run/final.nc -c min_pressure,max_pressure | tail -n 1 | holds '$2 - $1 < 0.02*1.2*0.3^2'
}

@test "a pulse that comes after a quiet start is measured anew, and its far tail does no harm" {
  local pulse=(model.{equations=advection,velocity=1} mesh.{x=0\,1,cells=40} scheme.degree=4 initial.u=0 time.end=3.6
    'boundary.left.u=exp(-((t - 3)/0.1)^2)' boundary.right.type=outflow) key
  for key in scheme.stepper=ssp3 scheme.stepper=auto scheme.stepper=implicit time.tolerance=1e-9; do
    solve run - "${pulse[@]}" $key
    holds "$(column retries <run.tsv) == 0"
    dyma-compare run/final.nc --exact 'u=exp(-((t - x - 3)/0.1)^2)' | column l2 >>errors.txt
  done
  xargs <errors.txt | holds '$2 < 2*$1 && $3 < $1 && $4 < $1/10'
}

@test "long steps do not damp an instability that is still too faint to show" {
  full_size
  local layer=(model.{equations=isothermal,sound_speed=1000,viscosity=2e-3} mesh.{x=0\,4*pi,y=-4\,4,periodic=x,cells=6\,12}
    boundary.type=slip initial.density=1 'initial.velocity_x=4 + tanh(y)' 'initial.velocity_y=1e-7*sin(x/2)*exp(-y^2)'
    scheme.{degree=2,stepper=implicit} time.end=1e4 adapt.model=full)
  size() {
    dyma-mesh - "${layer[@]/#/--set=}" "$@" <<<'[model]' | dyma-init | dyma-step --until 45 |
      dyma-table --line 0,0:12,0:200 | column velocity_y | awk '{ sum += $1^2 } END { print sqrt(sum/NR) }'
  }
  true_size=$(size --set time.step=0.1)
  holds "$true_size > 100*1e-7 && abs($(size)/$true_size - 1) < 0.1"
}

@test "the heated cavity settles in time at de Vahl Davis's Nusselt number" {
  full_size
  solve run "$ROOT/data/validate/heated-cavity.ini" constants.rayleigh=1e4 mesh.cells=12 time.end=20
  holds "$(counted steps run) < 300"
  dyma-table run/final.nc --boundary right | column heat_flux |
    awk '{ sum += $1*(NR % 3 == 2 ? 8 : 5)/6 } END { print sum/NR }' >flux.txt
  holds "abs($(<flux.txt)*$(values vertex_x run/final.nc | sort -g | tail -n 1)/(1.81e-5*3.5*287.05/0.71*10)/2.243 - 1) < 0.01"
  dyma-table run/history.nc | column total_density | sed -n '1p;$p' | xargs | holds 'abs($2/$1 - 1) < 1e-14'
}

@test "a state of a release without long steps keeps its steppers, unless one is named" {
  dyma-mesh "$GRADED" --set time.end=3 --set mesh.cells=8 --set scheme.degree=1 --set scheme.limiter=positivity | dyma-init -o old.nc
  ncatted -h -a auto_takes_long_steps,global,d,, old.nc
  solve auto old.nc
  holds "$(counted paired_steps auto) + $(counted implicit_steps auto) == 0"
  solve named old.nc scheme.stepper=paired
  holds "$(counted steps named) < $(counted steps auto)/1.5"
  refused "richtmyer's flux is for short steps" dyma-run "$GRADED" --set scheme.stepper=paired --set scheme.flux=richtmyer -d none
}

@test "the full and the simple model estimate seldom, unless every is given" {
  for model in full simple; do
    solve run "$GRADED" adapt.model=$model time.end=1 scheme.{degree=1,stepper=ssp3}
    holds "$(counted estimate run) <= 2 + $(counted steps run)/128"
  done
  solve run "$GRADED" adapt.model=full adapt.every=1 time.end=0.1
  holds "$(counted estimate run) == $(counted steps run)"
}
