#!/usr/bin/env bats
# Flows in three dimensions.
# shellcheck disable=SC2016 # $1 in a condition is awk's
load helpers
load states

# same_as_extruded FIELD CASE POINT LAYERS [ASSIGNMENT]...: LAYERS is the assignment for the cells in z.
same_as_extruded() {
  local field=$1 input=$2 point=$3 depth=$4 keys=("${@:5}")
  dyma-run "$input" "${keys[@]/#/--set=}" -d plane --force >plane.tsv
  dyma-run "$input" "${keys[@]/#/--set=}" --set=mesh.z=0,1 --set="$depth" --set=boundary.{back,front}.type=slip -d solid --force >solid.tsv
  column step <plane.tsv | holds '$1 >= 10'
  paste <(dyma-table plane/final.nc --at "$point" | column "$field") <(dyma-table solid/final.nc --at "$point,0.3" | column "$field") |
    holds 'abs($1/$2 - 1) < 1e-10'
  for name in kinetic_energy enstrophy total_density min_density; do
    paste <(column $name <plane.tsv) <(column $name <solid.tsv) | holds 'abs($1/$2 - 1) < 1e-10'
  done
}

# With the Newtonian stress, the interior penalty method lets jumps in the plane push along z, by as
# little as those are.
@test "an extruded viscous flow round a cylinder is the plane one, with each stepper" {
  local flow=(initial.velocity_x=0.5 boundary{.type=farfield,.body.type=wall} mesh.cells=8 time.{end=0.01,step=1e-3}
    adapt.model=full scheme.solver_tol=1e-13 model.{viscosity=0.001,stress=gradient})
  for stepper in imex3 split2 ssp3; do
    same_as_extruded velocity_y "$ROOT/tests/cases/cylinder.ini" -0.5,0.3 mesh.layers=1 "${flow[@]}" scheme.stepper=$stepper
    paste <(column force_x <plane.tsv) <(column force_x <solid.tsv) | holds 'abs($1/$2 - 1) < 1e-10'
    column force_z <solid.tsv | holds 'abs($1) < 1e-12'
  done
}

@test "an extruded blast on a ramp is the plane one, on its subcells too" {
  same_as_extruded density "$ROOT/tests/cases/burst.ini" 0.35,0.2 mesh.cells=12,4,2 mesh.{x=0\,1,cells=12\,4} \
    adapt.{mesh=,levels=,mesh_every=,model=simple} time.{end=0.01,step=5e-4} scheme.{degree=2,stepper=ssp3} \
    'initial.pressure=x < 0.3 ? 30 + y : 1'
}

@test "a shock tube along z has the exact solution, in each gas" {
  local tube=(--set=mesh.{x=0\,0.1,y=0\,0.1,z=0\,1,cells=1\,1\,100} --set={boundary.type=slip,time.end=0.15,scheme.degree=2})
  printf '[model]\nequations = euler\n[initial]\ndensity = z < 0.5 ? 1 : 0.125\n' >tube.ini
  dyma-run tube.ini "${tube[@]}" --set='initial.pressure=z < 0.5 ? 1 : 0.1' -d ideal
  dyma-run tube.ini "${tube[@]}" --set=model.equations=isothermal -d isothermal
  for gas in ideal isothermal; do
    dyma-compare $gas/final.nc --solution riemann --relative | grep -E '^field|^density|^velocity_z' | column relative_l1 | holds '$1 < 0.02'
  done
}

@test "a flux formula in three directions is Burgers' equation" {
  local small=("$ROOT/data/burgers3d.ini" --set={mesh.cells=6,time.end=0.1,time.step=0.01,scheme.limiter=none})
  dyma-run "${small[@]}" -d built-in
  dyma-run "${small[@]}" --set=model.{equations=scalar,flux_{x,y,z}=u^2/2} -d formula
  paste <(values u_nodes built-in/final.nc) <(values u_nodes formula/final.nc) | holds 'abs($1 - $2) < 1e-13'
}

@test "the Taylor-Green vortex starts with its energy and enstrophy, and loses the first by the second" {
  dyma-run "$ROOT/data/taylor-green.ini" --set={mesh.cells=4,constants.reynolds=100,constants.mach=0.02,time.end=0.02} -d run
  dyma-table run/history.nc >rows.tsv
  paste <(column kinetic_energy <rows.tsv) <(column enstrophy <rows.tsv) | sed -n 1p |
    holds 'abs($1/3.14159265^3/0.125 - 1) < 1e-4 && abs($2/3.14159265^3/0.375 - 1) < 3e-4' # the density varies
  column kinetic_energy <rows.tsv | sed -n '1p;$p' | xargs | holds 'abs((1 - $2/$1)/(0.02*6/100) - 1) < 0.02'
}

@test "the shell chain equals dyma-run while the model and the mesh adapt, on any threads" {
  local steps taken
  full_size
  steps=$(OMP_NUM_THREADS=3 run_case ball -d run | column step)
  export OMP_NUM_THREADS=1
  start ball >state.nc
  for ((taken = 0; taken < steps; taken++)); do
    dyma-step state.nc | dyma-reconstruct | dyma-estimate | dyma-mark -o marked.nc
    dyma-refine marked.nc -o state.nc
  done
  cmp state.nc run/final.nc 
  ((steps > 4))
  values face_part state.nc | grep 4
}

# With walls at y = ±1 and z = ±1, the speed in the middle is 0.2946854 times the acceleration over ν.
@test "dyma-steady finds the flow in a square duct" {
  cat >duct.ini <<'END'
[model]
equations = isothermal
sound_speed = 2
viscosity = 0.1
acceleration = 0.1, 0, 0
[mesh]
x = 0, 1
y = -1, 1
z = -1, 1
cells = 1, 4, 4
periodic = x
[initial]
density = 1
[boundary]
type = wall
[scheme]
degree = 2
END
  dyma-steady duct.ini -d duct
  dyma-table duct/final.nc --at 0.5,0,0 | column velocity_x | holds 'abs($1/0.2946854 - 1) < 3e-3'
}

@test "what has no meaning in a mesh's dimension is refused" {
  local box=("$ROOT/data/burgers3d.ini" --set=mesh.cells=2)
  refused 'no form in three dimensions' dyma-mesh "$ROOT/data/dambreak.ini" --set=mesh.{shape=box,y=0\,1,z=0\,1,cells=2}
  refused 'uses z, but the mesh is 2D' dyma-mesh "${box[@]}" --set=mesh.z=
  refused 'one number for each of x, y and z' dyma-mesh "${box[@]}" --set=mesh.cells=2,2
  refused 'too many' dyma-mesh "$ROOT/data/burgers2d.ini" --set=mesh.cells=2,2,2
  refused 'the mesh has no z' dyma-mesh "$ROOT/data/burgers2d.ini" --set=mesh.periodic=z
  refused 'give mesh.layers' dyma-mesh "$ROOT/tests/cases/ball.ini" --set=mesh.layers=
  refused 'a 2D flow has no velocity_z' dyma-mesh "$ROOT/tests/cases/cylinder.ini" --set=initial.velocity_z=1
}
