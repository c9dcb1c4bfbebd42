#!/usr/bin/env bats
# No key is accepted and then ignored: it acts, or gets a warning or a refusal.
load helpers

# A value for each key of the manual's tables, which tests/unit/case_manual.c ties to the code. None
# is a default, or that of a case below. The boundary's keys are tried on several boundaries.
declare -gA VALUE=(
  [model.equations]=advection [model.viscosity]=0.03 [model.velocity]='2, 1' [model.sound_speed]=2
  [model.gas_constant]=2 [model.stress]=gradient [model.acceleration]='1, 0' [model.gamma]=1.3
  [model.conductivity]=0.3 [model.prandtl]=2 [model.viscosity_law]=power
  [model.reference_temperature]=3 [model.sutherland_temperature]=2 [model.viscosity_exponent]=2
  [model.gravity]=3 [model.flux_x]='u^3' [model.flux_y]=u [model.flux_z]=u
  [mesh.shape]=step [mesh.x]='0, 1.5' [mesh.y]='0, 1.5' [mesh.z]='0, 1' [mesh.layers]=2
  [mesh.cells]=5 [mesh.grading]=2
  [mesh.periodic]=x [mesh.corner]='0.5, 0.5' [mesh.angle]=5 [mesh.centre]='0.1, 0' [mesh.radius]=0.2
  [mesh.naca]=0012 [mesh.file]=none.msh [mesh.wall_size]=0.1 [mesh.edge_size]=0.1
  [mesh.wake_size]=0.1 [mesh.far_size]=0.1 [mesh.growth]=1.5 [mesh.refine]=1
  [initial.model]=0.5 [initial.u]=x [initial.density]=2 [initial.velocity_x]=0.1
  [initial.velocity_y]=0.1 [initial.pressure]=2 [initial.energy]=4 [initial.temperature]=2
  [initial.velocity_z]=0.1 [source.momentum_z]=1 [boundary.velocity_z]=0.2
  [initial.height]=2 [source.u]=1 [source.density]=1 [source.momentum_x]=1 [source.momentum_y]=1
  [source.energy]=1 [source.height]=1 [source.discharge_x]=1 [source.discharge_y]=1
  [boundary.type]=farfield [boundary.direction]='2, 1' [boundary.sponge]=0.5 [boundary.u]=-2
  [boundary.density]=2 [boundary.velocity_x]=0.7 [boundary.velocity_y]=0.2 [boundary.pressure]=30
  [boundary.total_pressure]=2 [boundary.energy]=70 [boundary.temperature]=2
  [boundary.total_temperature]=2 [boundary.heat_flux]=1 [boundary.height]=2 [boundary.total_height]=2
  [scheme.degree]=2 [scheme.flux]=richtmyer [scheme.diffusion]=ldg [scheme.penalty]=everywhere
  [scheme.stepper]=imex1 [scheme.limiter]=positivity [scheme.slope]=van_albada
  [scheme.solver_tol]=0.01 [time.end]=0.03 [time.step]=0.001 [time.cfl]=0.1 [time.snapshots]=0.01
  [time.steady]=1e9 [time.tolerance]=1e-9 [adapt.model]=maximum [adapt.balance]=1e3 [adapt.tol]=0.9 [adapt.tol_coarsen]=0
  [adapt.fraction]=0.1 [adapt.every]=3 [adapt.halo]=7 [adapt.ramp]=2 [adapt.bounds]=yes
  [adapt.heat]=separate [adapt.reference_density]=3 [adapt.reference_speed]=7
  [adapt.reference_length]=4 [adapt.mesh]=bulk [adapt.levels]=0 [adapt.mesh_balance]=1e3
  [adapt.mesh_tol]=0.002 [adapt.mesh_tol_coarsen]=0.4 [adapt.mesh_fraction]=0.1 [adapt.mesh_every]=1000
  [output.history_every]=3 [output.frame_interval]=0.01 [output.probes]='0.3, 0.4' [output.forces]=left
  [output.reference_size]=2 [output.moment_centre]='0.3, 0.4' [output.average_from]=0.005
)

all_keys() {
  awk -F '`' '/^### `\[/ { section = $2; gsub(/\[|\]|\.NAME/, "", section) }
    section && /^\| `/ { print section "." $2 }' "$ROOT/docs/case.md"
}

# outcome CASE [KEY=VALUE]: the summary, the files, whether there are averages, and the length of the history.
outcome() {
  dyma-run "$ROOT/tests/cases/keys/$1.ini" --force -d run ${2:+--set "$2"} 2>message || return
  sed -i '/does not resolve the boundary layer/d' message # that is about the result, and not a key
  ls run
  count averaged_time run/final.nc
  od -An -j 4 -N 4 -t x1 run/history.nc # the number of records
}

# answers CASE PATTERN [BOUNDARY...]: each key that matches either changes the outcome or gets a
# message, and one that is said to have no effect has none.
answers() {
  local usual now key name names status faults=
  usual=$(outcome "$1")
  [[ ! -s message ]]
  for key in $(all_keys | grep -E "$2"); do
    names=("$key")
    [[ $key != boundary.* ]] || names=("${@:3}")
    for name in "${names[@]}"; do
      [[ $name == *.* ]] || name=boundary.$name.${key#*.}
      status=0
      now=$(outcome "$1" "$name=${VALUE[$key]:?"$key needs a value"}") || status=$?
      if ((status != 0)); then
        [[ $status == 2 && -s message ]] || faults+="$name fails; "
      elif grep -qF "warning: --set: $name has no effect: " message; then
        [[ $now == "$usual" ]] || faults+="$name acts in spite of its warning; "
      elif [[ $now == "$usual" && ! -s message ]]; then
        faults+="$name is ignored; "
      fi
    done
  done
  [[ -z $faults ]] || {
    echo "$1: $faults"
    return 1
  }
}

@test "every key acts or gets a message for a viscous scalar law" {
  full_size
  answers scalar '^(mesh|scheme|time|adapt|output)[.]|[.](u|model|velocity|gamma|sponge|direction)$' right
}

@test "every key acts or gets a message for an inviscid gas" {
  full_size
  answers inviscid '^(model|boundary|scheme|adapt)[.]' left right
}

@test "every key acts or gets a message for a viscous gas between walls" {
  full_size
  answers viscous '^(model|initial|source|boundary|output)[.]|^adapt[.](tol|halo|heat)$' left top
}

@test "every key of marking acts or gets a message on a mesh that adapts" {
  full_size
  answers adaptive '^adapt[.]'
}

DUCT=$ROOT/tests/cases/duct.ini

@test "a warning names the line, comes once in a pipeline, and spares what --set switches off" {
  printf '[adapt]\nmodel = full\nlevels = 2\n' | cat "$DUCT" - >case.ini
  dyma-mesh case.ini 2>first | dyma-init 2>second | dyma-step --set adapt.mesh_every=5 2>third >state.nc
  [[ $(<first) == 'dyma-mesh: warning: case.ini:'$(wc -l <case.ini)': adapt.levels has no effect: it needs adapt.mesh = bulk or maximum' ]]
  [[ ! -s second && $(<third) == 'dyma-step: warning: --set: adapt.mesh_every has no effect'* ]]
  dyma-converge case.ini -d ladder --runs 2 --set time.end=0.01 2>&1 | grep -c 'levels has no effect' | grep -x 1
  printf 'mesh = bulk\n' >>case.ini
  dyma-mesh case.ini --set adapt.mesh=none 2>first >state.nc
  [[ ! -s first ]]
}

# warns KEY TOOL KEY=VALUE...: of that key alone; or of none, if it is empty.
warns() {
  local assignments=("${@:3}")
  "dyma-$2" "$DUCT" --force -d run --set mesh.cells=2 "${assignments[@]/#/--set=}" 2>message >/dev/null
  [[ $(sed -n 's/.*: \(.*\) has no effect: .*/\1/p' message) == "$1" ]]
}

@test "constants, sections and keys for time that go unused get a warning" {
  warns constants.mahc run constants.mahc=0.3
  warns '' run constants.mach=0.3 initial.velocity_x=mach
  warns boundary.density run mesh.periodic=x boundary.density=2
  warns time.snapshots run time.snapshots=5
  warns output.average_from run output.average_from=5
  warns boundary.heat_flux run model.viscosity=1 adapt.model=simple boundary.{type=wall,heat_flux=1}
  warns scheme.stepper steady scheme.stepper=ssp3
  warns time.snapshots steady time.cfl=0.5 time.snapshots=5
  warns time.end steady time.end=5
}

@test "no shipped case gets a warning" {
  full_size
  find "$ROOT/data" -name '*.ini' ! -name bounds.ini | while read -r case; do
    dyma-mesh "$case" 2>>messages >/dev/null
  done
  cat messages
  [[ -e messages && $(<messages) != *warning* ]]
}
