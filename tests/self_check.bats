#!/usr/bin/env bats
# What a run says of its own result, and when it calls that steady.
# shellcheck disable=SC2016 # $1 in a condition is awk's
bats_require_minimum_version 1.5.0
load helpers

# solve TOOL KEY=VALUE...: a case of these keys alone, into run/. Its messages go to the file `said`.
solve() {
  local keys=("${@:2}")
  "$1" - "${keys[@]/#/--set=}" --force -d run <<<'[model]' 2>said
}

FRONT=(mesh.{x=-1\,1,cells=60} 'initial.u=x > 0' boundary.type=outflow scheme.{degree=3,limiter=none} time.end=0.5)

@test "a scalar law far out of the range of its data fails, and one a little out of it gets a warning" {
  run -1 solve dyma-run "${FRONT[@]}" model.equations=scalar 'model.flux_x=min(2*u, 1 - u)'
  grep 'near x = .*outgrown the range of its data.*scheme.limiter = shock' said
  [[ ! -e run/final.nc ]]
  solve dyma-run "${FRONT[@]}" model.equations=advection >row.tsv
  grep 'warning: at t = 0.5 u ranges from .* only from 0 to 1; it oscillates near x = 0\.[45]' said
  solve dyma-run "${FRONT[@]}" model.equations=advection scheme.limiter=shock >row.tsv
  [[ ! -s said ]]
}

@test "a source, boundary data and an edited file widen the range" {
  local still=(model.equations=advection mesh.{x=0\,1,cells=20} initial.u=0 time.end=1)
  solve dyma-run "${still[@]}" mesh.periodic=x source.u=-3 | column min_u | holds 'abs($1 + 3) < 1e-12'
  [[ ! -s said ]]
  solve dyma-run "${still[@]}" 'boundary.u=5*t' | column max_u | holds 'abs($1 - 5) < 0.1'
  [[ ! -s said ]]
  ncap2 -s 'u_nodes = u_nodes + 100' run/final.nc edited.nc
  dyma-run edited.nc --set time.end=1.1 -d later | column max_u | holds '$1 > 104 && $1 < 106'
}

@test "a decay leaves the lower bound at 0, and a lasting force does not blunt the sensor" {
  solve dyma-run model.equations=advection mesh.{x=0\,1,cells=100,periodic=x} 'initial.u=abs(x - 0.5) < 0.2' \
    'source.u=-0.1*u' time.end=1 | column min_u | holds '$1 > -0.015'
  local forced=(model.equations=burgers mesh.{x=-1\,1,cells=40,periodic=x} initial.u=0 'source.u=-sin(pi*(x - 0.3*t))'
    scheme.degree=3 time.end=60)
  # In the frame of the force, (u - 0.3)²/2 = (1 + cos πx)/π.
  solve dyma-run "${forced[@]}" | column min_u | holds 'abs($1 - (0.3 - 2/sqrt(3.14159))) < 0.02'
}

@test "a very viscous gas creeps to rest, with no complaint" {
  full_size
  for gas in 'nsf initial.pressure=1' isothermal; do
    read -ra keys <<<"$gas"
    solve dyma-run model.viscosity=1 model.equations="${keys[0]}" "${keys[@]:1}" mesh.{x=0\,1,cells=20} \
      'initial.density=1 + 0.5*(x > 0.5)' boundary.type=wall scheme.degree=2 time.end=20 |
      column max_density | holds 'abs($1 - 1.25) < 1e-4'
    [[ ! -s said ]]
  done
}

@test "friction that is stiff on a dry bed stops the run with a remedy, which works" {
  full_size
  local dam=(model.equations=shallow_water mesh.{x=0\,10,cells=30} boundary.type=slip time.end=1 'initial.height=x < 2')
  local friction='source.discharge_x=-0.003*velocity_x*abs(velocity_x)'
  run -1 solve dyma-run "${dam[@]}" "$friction"
  grep -F 'needs a factor such as height/(height + 1e-3)' said
  solve dyma-run "${dam[@]}" "$friction*height/(height + 1e-3)" | column total_height | holds 'abs($1 - 2) < 1e-9'
}

# Blasius's drag on the plate, which is 1.25 long, is 2 × 0.664 √(1.25/Re).
PLATE=(dyma-steady "$ROOT/data/validate/plate.ini" -q --force -d run --set={output.forces=body,scheme.degree=1})

@test "a wall that the mesh does not resolve gets a warning, with cells that do" {
  "${PLATE[@]}" --set={mesh.cells=14\,16,mesh.grading=4\,4} 2>said | column drag | holds 'abs($1/0.01485 - 1) > 0.3'
  grep "warning: the mesh does not resolve the boundary layer on 'body': the flow slips .* near" said
  # This grading makes the first cell 0.0042 high.
  sed 's/.*height of the cells on it about //' said | holds '$1 > 0.001 && $1 < 0.0043'
  "${PLATE[@]}" --set={mesh.cells=14\,16,mesh.grading=4\,300} 2>said | column drag | holds 'abs($1/0.01485 - 1) < 0.05'
  [[ ! -s said ]]
}

@test "so does a wall whose temperature the gas misses" {
  solve dyma-run model.{equations=nsf,viscosity=1e-5} mesh.{x=0\,1,cells=10} initial.{density,temperature}=1 \
    boundary.{type,left.type}=wall boundary.left.temperature=2 time.end=1 >row.tsv
  grep "warning: .* on 'left': the gas misses the wall's temperature .* heat flux" said
}

FOIL=(model.equations=navier_stokes mesh.{shape=aerofoil,naca=0012,x=-10\,10,y=-10\,10,cells=16,growth=2}
  initial.{density=1,velocity_x=1} 'initial.pressure=1/(1.4*0.3^2)' boundary.type=farfield boundary.body.type=wall
  output.forces=body)

@test "a laminar aerofoil at a flight Reynolds number gets both warnings, from every tool" {
  full_size
  solve dyma-steady "${FOIL[@]}" model.viscosity=1/6e6 >row.tsv
  grep "warning: the Reynolds number along 'body' is [56]\..e+06, .* turbulent" said
  grep 'warning: .* set mesh.wall_size = 0.000[1-5]$' said
  printf '[model]\n' >case.ini
  dyma-converge case.ini "${FOIL[@]/#/--set=}" --set model.viscosity=1/6e6 --steady --runs 2 --of drag -d runs >table 2>said
  [[ $(count 'warning: the Reynolds number' said) == 1 ]]
}

# Air between two walls that are 0.1 mm apart, in SI units. The steady heat flux is κ ΔT/L = 2500 W/m².
GAP=(model.{equations=navier_stokes,viscosity=1.8e-5,conductivity=0.025,gas_constant=287} mesh.{x=0\,1e-4,cells=4}
  initial.{pressure=1e5,temperature=300} boundary.{left,right}.type=wall boundary.{left.temperature=305,right.temperature=295}
  scheme.degree=2)

@test "a slow flow with a small residual is not steady until it has settled" {
  solve dyma-run "${GAP[@]}" time.{steady=1e-3,end=1e-5} | column residual | holds '$1 < 1e-3'
  grep 'not steady .* the residual is small, but the flow still drifts' said
  dyma-run -d run --resume --set time.end=1e-2 2>said | column time | holds '$1 < 1e-3'
  grep 'steady at' said
  dyma-table run/final.nc --boundary right | column heat_flux | holds 'abs($1/2500 - 1) < 2e-3'
}

@test "nor is it steady just after its data has changed, or while a source warms it evenly" {
  full_size
  solve dyma-run "${GAP[@]}" boundary.right.temperature=300 'boundary.left.temperature=300 + 10*(t > 2e-4)' \
    time.{steady=1e-3,end=1e-2} | column time | holds '$1 < 2e-3'
  dyma-table run/final.nc --boundary right | column heat_flux | holds 'abs($1/2500 - 1) < 2e-3'
  solve dyma-run "${GAP[@]}" boundary.{left,right}.temperature= 'source.energy=1e7*(350 - temperature)' \
    time.{steady=1e-3,end=1e-2} >row.tsv
  grep 'steady at' said
  dyma-table run/final.nc --at 5e-5 | column temperature | holds 'abs($1 - 350) < 0.1'
}

# An oblique shock turns Mach 2.5 by 15 degrees, and raises the pressure 2.467 times.
@test "a shock that only flickers is steady" {
  solve dyma-run model.equations=euler mesh.{shape=ramp,x=0\,1.5,y=0\,1,corner=0.5,angle=15,cells=24\,16} \
    initial.{density=1.4,pressure=1,velocity_x=2.5} boundary.{type=slip,left.type=inflow,right.type=outflow} \
    output.forces=body time.{steady=1e-2,end=100} | column time | holds '$1 < 10'
  dyma-table run/final.nc --at 1.3,0.3 | column pressure | holds 'abs($1/2.467 - 1) < 0.02'
}

@test "a loose tolerance on thin cells still gives the steady force" {
  full_size
  local keys=("${FOIL[@]}" model.viscosity=1e-3 mesh.wall_size=1e-4)
  solve dyma-steady "${keys[@]}" >tight.tsv
  dyma-steady - "${keys[@]/#/--set=}" --tolerance 1e-3 -q -d loose <<<'[model]' >loose.tsv
  paste <(column drag <tight.tsv) <(column drag <loose.tsv) | holds 'abs($2/$1 - 1) < 2e-3'
}

@test "on defaults a steady state keeps the full model, also when it is stepped on" {
  local plate=("${PLATE[@]}" --set={mesh.cells=14\,16,mesh.grading=4\,300,adapt.every=1})
  "${plate[@]}" | column viscous_share | holds '$1 == 1'
  dyma-run run/final.nc --set time.end=0.05 -d later | column mean_viscous_share | holds '$1 > 1 - 1e-12'
  "${plate[@]}" --set adapt.model=balanced | column viscous_share | holds '$1 < 1'
}
