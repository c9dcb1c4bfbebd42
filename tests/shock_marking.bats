#!/usr/bin/env bats
# The claim of the paper's Test 4: with its tolerances, the full model is used along the shocks.
# shellcheck disable=SC2016 # $1 in a condition is awk's
load helpers

# solve CASE FOLDER [KEY=VALUE]...
solve() {
  local words=(time.snapshots= "${@:3}")
  OMP_NUM_THREADS=1 dyma-run "$ROOT/data/$1.ini" "${words[@]/#/--set=}" --force -d "$2" >/dev/null
}

# viscous_cells FOLDER: the centre of each.
viscous_cells() {
  dyma-table "$1/final.nc" --cells -c x,y,model | awk 'NR > 1 && $3 > 0 { print $1, $2 }'
}

# is_viscous_at_shock LINE PRESSURE: where the inviscid run first passes that pressure.
is_viscous_at_shock() {
  local place
  place=$(dyma-table inviscid/final.nc --line "$1:200" -c x,y,pressure |
    awk -v level="$2" 'NR > 1 && !found && $3 != "NaN" && $3 > level { found = 1; print $1 "," $2 }')
  dyma-table adaptive/final.nc --at "$place" | column model | holds '$1 == 1'
}

@test "the shock that the step reflects is viscous, and so is the corner, but not the free stream" {
  # Until the corner's waves arrive it is a plane shock that stops the stream. By Rankine and
  # Hugoniot it leaves the step at the speed 0.78.
  solve step run mesh.cells=60,30 time.end=0.0774
  dyma-table run/final.nc --line '0.5-0.78*0.0774,0.002:0.5-0.78*0.0774,0.1:15' | column model | holds '$1 == 1'
  viscous_cells run | holds '$1 > 0.42 && $1 < 0.55 && $2 < 0.35'
  viscous_cells run | holds '$2 > 0.1 || abs($1 - 0.44) < 0.02'
  dyma-table run/final.nc --at 0.502,0.252 | column model | holds '$1 == 1'
}

@test "the aerofoil's bow shock is viscous, also when the flow behind it nearly reaches a vacuum" {
  local coarse=(mesh.cells=24 mesh.far_size=0.5 adapt.levels=2 time.end=0.127) y
  solve aerofoil adaptive "${coarse[@]}"
  solve aerofoil inviscid "${coarse[@]}" adapt.model=simple adapt.tol= adapt.tol_coarsen=
  for y in -0.04 0.001 0.04; do is_viscous_at_shock "-0.3,$y:0,$y" 2; done
  # No shock outruns that of a piston, which has the speed 1.13.
  viscous_cells adaptive | holds '$1 > -1.13*0.127 && abs($2) < 0.2'

  # Mach 4.5, at 20 degrees.
  coarse+=(initial.velocity_x=1.4 initial.velocity_y=0.5 initial.energy=1.3 boundary.bottom.type=inflow
    boundary.top.type=outflow)
  solve aerofoil adaptive "${coarse[@]}"
  solve aerofoil inviscid "${coarse[@]}" adapt.model=simple adapt.tol= adapt.tol_coarsen=
  for y in -0.04 -0.02 0.001 0.02; do is_viscous_at_shock "-0.3,$y:0.03,$y" 0.5; done
  viscous_cells adaptive | holds '$1 > -0.06 && abs($2) < 0.15'
}

@test "the indicator of a strong shock does not depend on how cold the gas ahead of it is" {
  local cold rate=()
  for cold in 1e-6 1e-12; do
    solve sod run "initial.pressure=x < 0.5 ? 1 : $cold" initial.density=1 mesh.cells=100 time.end=0.1 \
      adapt.model=simple adapt.every=1 scheme.degree=1
    rate+=("$(dyma-table run/final.nc | column e_model_dropped)")
  done
  holds "${rate[0]} > 0 && abs(${rate[1]}/${rate[0]} - 1) < 0.5"
}
