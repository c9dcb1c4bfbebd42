#!/usr/bin/env bats
# Reservoirs, pressures that drive a flow, heated walls and sponges, against theory.
# shellcheck disable=SC2016 # $1 in a condition is awk's
load helpers
load verify

ISOTHERMAL=(model.equations=isothermal initial.pressure=)
WATER=(model.equations=shallow_water model.gravity=1 initial.pressure= initial.density= initial.height=1)
RESERVOIR=(boundary.left.{type=inflow,total_pressure=1.2} boundary.right.{type=outflow,pressure=1})

# with TOOL CASE KEY=VALUE...
with() {
  local assignments=("${@:3}")
  "dyma-$1" "$ROOT/tests/cases/$2.ini" --force -d run "${assignments[@]/#/--set=}" >summary.tsv
}

# passes_through FIELD LEVEL FROM:TO: where the field last rises through the level.
passes_through() {
  dyma-table run/final.nc --line "$3:2001" >line.tsv
  paste <(column x <line.tsv) <(column "$1" <line.tsv) |
    awk -v level="$2" '$2 < level { x = $1 } END { print x }'
}

@test "a reservoir gives the isentropic state at the back pressure, in any direction" {
  local hot=(mesh.cells=4 boundary.left.total_temperature=2)
  local temperature='2/1.2^(2/7)'
  local speed="sqrt(7*(2 - $temperature))"
  with steady duct "${RESERVOIR[@]}" "${hot[@]}"
  within 1e-8 pressure=1 "temperature=$temperature" "velocity_x=$speed"
  with steady duct "${RESERVOIR[@]}" "${hot[@]}" mesh.{y=0\,1,periodic=y} 'boundary.left.direction=4, 3'
  within 1e-8 "temperature=$temperature" "velocity_x=0.8*$speed" "velocity_y=0.6*$speed"
  with run duct "${RESERVOIR[@]}" "${ISOTHERMAL[@]}" mesh.cells=4 time.end=60
  within 1e-6 density=1 'velocity_x=sqrt(2*ln(1.2))'
  with run duct "${WATER[@]}" boundary.left.{type=inflow,total_height=1.2} \
    boundary.right.type=outflow mesh.cells=4 time.end=60
  within 1e-6 height=1 'velocity_x=sqrt(2*0.2)'
}

@test "a reservoir chokes, and takes back a flow that is pushed into it" {
  with run duct "${RESERVOIR[@]}" boundary.left.total_{pressure=100,temperature=1} time.end=0.1
  column total_density <summary.tsv | holds 'abs(($1 - 1)/(0.1*100*sqrt(1.4)/1.2^3) - 1) < 0.01'
  with run duct "${RESERVOIR[@]}" boundary.left.total_{pressure=0.8,temperature=5} mesh.cells=4 time.end=60
  within 1e-6 pressure=0.8 'velocity_x=-sqrt(7*(1 - 0.8^(2/7)))'
}

# The shock stands at x = 0.8. It loses total pressure, and that gives the exit's by its area.
@test "a nozzle has its shock within a cell of where theory puts it" {
  full_size
  local back before after
  read -r back before after < <(awk '
    function area(m) { return ((5 + m^2)/6)^3/m }
    function mach(a, far,  near, m, k) {
      for (near = 1; k < 60; k++) if (area(m = (near + far)/2) < a) near = m; else far = m
      return m
    }
    function pressure(m) { return (1 + m^2/5)^-3.5 }
    BEGIN {
      m = mach(1 + 0.8^2, 5); behind = pressure(m)*(7*m^2 - 1)/6
      total = behind/pressure(sqrt((5 + m^2)/(7*m^2 - 1)))
      print total*pressure(mach((1 + 1.5^2)*total, 0.01)), pressure(m), behind
    }')
  for tool in run steady; do
    with $tool nozzle "constants.back=$back"
    passes_through pressure "$(awk "BEGIN { print ($before + $after)/2 }")" 0.3:1.5 | holds 'abs($1 - 0.8) < 0.05'
  done
}

# Between plates at a distance of 1 the peak is the pressure's slope over 8μ. The exit has no shear,
# so the flow is Poiseuille's only away from it.
@test "a pressure drop drives Poiseuille's flow" {
  local drop=(initial.velocity_x= initial.pressure=1000 boundary.left.pressure=1003.2 'mesh.x=0,8'
    scheme.degree=2 'mesh.cells=16,2' output.forces= output.probes= adapt.model=)
  for gas in model.equations=nsf 'model.equations=isothermal model.sound_speed=30 initial.density='; do
    # shellcheck disable=SC2086 # it is several words
    with steady channel "${drop[@]}" $gas
    dyma-table run/final.nc --line 0,0.5:6,0.5:7 | column velocity_x | holds 'abs($1/0.5 - 1) < 0.02'
    dyma-table run/final.nc --at 0,0.3 | column pressure | holds 'abs($1 - 1003.2) < 0.01'
  done
  with run channel "${drop[@]}" initial.pressure=100 boundary.left.pressure=100.8 mesh.{x=0\,2,cells=4\,2} time.end=8
  dyma-table run/final.nc --at 1,0.5 | column velocity_x | holds 'abs($1/0.5 - 1) < 0.05'
}

# A stream at Mach 2. A standing shock would raise the pressure 4.5-fold, or 4-fold if isothermal, and
# the depth 2.372-fold. A stronger one runs upstream at its Mach number less 2.
@test "a back pressure above that of a standing shock pushes one upstream, and a lower one does not" {
  local stream=(mesh.cells=100 initial.velocity_x=2 boundary.left.type=inflow
    boundary.right.type=outflow time.end=0.5)
  shock_at() { passes_through "$1" "$2" 0:0.9 | holds "abs(\$1 - (1 + 0.5*(2 - sqrt($3)))) < 0.01"; }
  with run duct "${stream[@]}" initial.density=1.4 boundary.right.pressure=10
  shock_at pressure 5.5 '1 + 6/7*9'
  dyma-table run/final.nc --line 0.6:1:9 | column pressure | holds 'abs($1/10 - 1) < 0.01'
  with run duct "${stream[@]}" "${ISOTHERMAL[@]}" boundary.right.pressure=5.5
  shock_at density 3.25 5.5
  with run duct "${stream[@]}" "${WATER[@]}" boundary.right.height=3
  shock_at height 2 '3*4/2'
  with run duct "${stream[@]}" initial.density=1.4 boundary.right.pressure=4.45
  within 1e-12 pressure=1
  with run duct "${stream[@]}" "${ISOTHERMAL[@]}" boundary.right.pressure=3.95
  within 1e-12 density=1
  with run duct "${stream[@]}" "${WATER[@]}" boundary.right.height=2.35
  within 1e-12 height=1
  with run duct "${stream[@]}" initial.density=1.4 boundary.right.pressure=4.7 time.end=6
  passes_through pressure 2.85 0:1 | holds 'abs($1 - (1 + 6*(2 - sqrt(1 + 6/7*3.7)))) < 0.02'
}

@test "a wall passes its heat flux under every stepper and rule of marking" {
  local box=(model.viscosity=0.01 mesh.cells=10 boundary.type=wall 'boundary.left.type=wall'
    'boundary.left.heat_flux=-0.2*t')
  for choice in scheme.stepper={auto,imex3,ssp3,split2} scheme.diffusion=ldg adapt.model={bulk,maximum,fixed}; do
    with run duct "${box[@]}" "$choice"
    column total_energy <summary.tsv | holds 'abs($1 - 2.5 - 0.1) < 1e-9'
  done
  refused 'uses t' with_plain steady "${box[@]}"
}

# In Couette's flow κ T'' = -μU², here with κ T'(0) the given flux and T(1) = 1.
@test "a steady wall flux gives the exact temperature, and the table gives it back" {
  with steady couette boundary.bottom.{temperature=,heat_flux=-0.1} mesh.{grading=2,cells=2\,8} scheme.degree=4
  within 1e-6 velocity_x=y/2 'temperature=1 + (1 - y)/2 + (1 - y^2)/16'
  dyma-table run/final.nc --boundary bottom | column heat_flux | holds 'abs($1 + 0.1) < 1e-12'
}

@test "a sponge lets a vortex out with little sound" {
  full_size
  local depth=0.053 # of the vortex's pressure
  loudest() {
    dyma-table run/history.nc >history.tsv
    for probe in 1 2 3 4 5; do column "probe${probe}_pressure" <history.tsv; done |
      awk -v depth=$depth '{ print ($1 - 1/1.4)^2/depth^2 }' | sort -g | tail -1
  }
  with run vortex
  loudest | holds '$1 > 0.1^2'
  with run vortex boundary.right.sponge=5
  loudest | holds '$1 < 0.05^2'
}

@test "a sponge absorbs a pulse that an outflow reflects, and keeps a sheared stream" {
  local pulse='1e-3*exp(-((x - 1)/0.05)^2)'
  local pipe=(mesh.{x=0\,2.5,cells=60} scheme.degree=3 initial.velocity_x=0.3 time.end=2.4
    "initial.pressure=1 + $pulse" "initial.density=1 + $pulse/1.4" boundary.right.type=outflow)
  with run duct "${pipe[@]}"
  column min_pressure <summary.tsv | holds '$1 < 1 - 0.9*5e-4'
  with run duct "${pipe[@]}" boundary.right.sponge=0.8
  within '0.1*5e-4' pressure=1
  with run duct mesh.{y=0\,1,cells=4} scheme.degree=2 boundary.sponge=0.01 initial.velocity_x=y/2
  within 1e-12 pressure=1 velocity_x=y/2
}

with_plain() {
  local assignments=("${@:2}")
  "dyma-$1" "$ROOT/tests/cases/duct.ini" -d refused "${assignments[@]/#/--set=}"
}

@test "keys that do not fit a boundary get one clear message" {
  local fed=(boundary.{type=inflow,total_pressure=2,total_temperature=1})
  refused 'set type = inflow' with_plain run boundary.total_pressure=2
  refused 'needs total_temperature too' with_plain run "${fed[@]::2}"
  refused 'fixes all that enters' with_plain run "${fed[@]}" boundary.velocity_x=1
  refused 'take no total_temperature' with_plain run "${fed[@]}" "${ISOTHERMAL[@]}"
  refused 'must be positive' with_plain run "${fed[@]}" boundary.total_pressure=-1
  refused 'does not point into the domain at x = 1' with_plain run "${fed[@]}" boundary.direction=1
  refused 'one number for each dimension' with_plain run "${fed[@]}" 'boundary.direction=1, 1'
  refused 'direction is for an inflow' with_plain run boundary.direction=1
  refused 'only a wall takes a heat_flux' with_plain run boundary.{type=slip,heat_flux=1}
  refused 'keep one' with_plain run boundary.{type=wall,heat_flux=1,temperature=1}
  refused 'heat_flux is not finite at x = 0' with_plain run boundary.{type=wall,heat_flux=1/x}
  refused 'a sponge needs type' with_plain run boundary.{type=wall,sponge=1}
  refused 'no sound' with_plain run model.equations=burgers initial.{density=,pressure=,u=0} boundary.sponge=1
}

@test "a sponge whose data changes in time gives the same bits one step at a time" {
  dyma-mesh "$ROOT/tests/cases/duct.ini" --set=boundary.{sponge=0.3,pressure=1+t} | dyma-init -o start.nc
  dyma-step start.nc --steps 3 -o together.nc
  dyma-step start.nc | dyma-step | dyma-step | cmp - together.nc
}
