#!/usr/bin/env bats
# Stable steps and captured shocks on default settings, on the meshes and at the degrees that users bring.
# shellcheck disable=SC2016 # $1 in a condition is awk's
load helpers

# solve FOLDER KEY=VALUE...: a case of these keys alone. Prints the summary, and fails on any message.
solve() {
  local keys=("${@:2}")
  dyma-run - "${keys[@]/#/--set=}" --force -d "$1" <<<'[model]' 2>said
  cat said >&2
  [[ ! -s said ]]
}

# by_gmsh DIMENSION SIZE SOLID: its default simplices, in mesh.msh.
by_gmsh() {
  echo "SetFactory(\"OpenCASCADE\"); $3; MeshSize{:} = $2;" >mesh.geo
  gmsh "-$1" mesh.geo >gmsh.log
}

# as_with_imex3 COLUMN SHARE KEY=VALUE...: the implicit stepper has no viscous limit.
as_with_imex3() {
  solve default mesh.file=mesh.msh "${@:3}" >default.tsv
  solve implicit mesh.file=mesh.msh "${@:3}" scheme.stepper=imex3 >implicit.tsv
  paste <(column "$1" <default.tsv) <(column "$1" <implicit.tsv) | holds "abs(\$1/\$2 - 1) < $2"
}

@test "a gentle vortex on triangles of degree 3 keeps its pressure" {
  full_size
  by_gmsh 2 0.35 'Rectangle(1) = {0, 0, 0, 1, 1}'
  as_with_imex3 max_pressure 1e-3 model.{equations=nsf,viscosity=0.05} initial.{density,pressure}=1 \
    'initial.velocity_x=0.2*sin(pi*x)^2*sin(2*pi*y)' 'initial.velocity_y=-0.2*sin(2*pi*x)*sin(pi*y)^2' \
    boundary.type=wall scheme.degree=3 time.end=0.2
  column retries <default.tsv | holds '$1 == 0'
}

@test "a hot, viscous ball on tetrahedra keeps its density" {
  full_size
  by_gmsh 3 2 'Box(1) = {0, 0, 0, 1, 0.8, 0.6}'
  as_with_imex3 min_density 2e-3 model.{equations=nsf,viscosity=1} initial.density=1 scheme.degree=2 \
    'initial.pressure=0.02 + exp(-15*((x - 0.5)^2 + (y - 0.5)^2 + (z - 0.5)^2))' boundary.type=slip time.end=0.04
}

@test "a viscous dam breaks on triangles of degree 4" {
  full_size
  by_gmsh 2 0.3 'Rectangle(1) = {0, 0, 0, 1, 1}'
  as_with_imex3 max_height 0.01 model.{equations=shallow_water,viscosity=0.1} \
    'initial.height=(x - 0.5)^2 + (y - 0.5)^2 < 0.05 ? 0.3 : 0.003' boundary.type=slip scheme.degree=4 time.end=0.02
}

@test "the slowest mode of heat in one triangle decays at its exact rate" {
  local mode='(sin(pi*x)*sin(2*pi*y) + sin(2*pi*x)*sin(pi*y))'
  printf 'NDIME= 2\nNELEM= 1\n5 0 1 2\nNPOIN= 3\n0 0\n1 0\n0 1\n' >triangle.su2
  for degree in 2 3 4; do
    solve run model.{equations=advection,velocity=0\,0,viscosity=0.1} mesh.file=triangle.su2 "initial.u=$mode" \
      boundary.u=0 scheme.degree=$degree time.end=0.5 >/dev/null
    dyma-compare run/final.nc --exact "u=exp(-pi^2*t/2)*$mode" | column l2 | holds "\$1 < 0.1/5^$degree"
  done
}

# riemann LEFT RIGHT KEY=VALUE...: at each degree, u keeps between the two, and is near the exact solution.
riemann() {
  for degree in 1 2 3 4; do
    solve run mesh.{x=-1\,1,cells=60} "initial.u=x < 0.01 ? $1 : $2" boundary.type=outflow time.end=0.4 \
      scheme.degree=$degree "${@:3}" >row.tsv
    paste <(column min_u <row.tsv) <(column max_u <row.tsv) | holds "\$2 - \$1 < 1.03*abs($1 - $2)"
    dyma-compare run/final.nc --solution riemann | column l1 | holds "\$1 < 0.05*abs($1 - $2)"
  done
}

@test "a scalar front is captured for a flux with a kink, a convex one and a linear one" {
  riemann 0 1 model.equations=scalar 'model.flux_x=min(2*u, 1 - u)'
  riemann 0.1 0.9 model.equations=scalar 'model.flux_x=u*(1 - u)'
  riemann 2 -1 model.equations=burgers
  riemann 301 300 model.equations=advection
}

# Beside the shock, u = sin(π u t).
@test "a sine wave breaks into a standing shock at each degree" {
  for degree in 1 2 3 4; do
    solve run model.equations=burgers mesh.{x=-1\,1,cells=100} 'initial.u=-sin(pi*x)' boundary.u=0 \
      scheme.degree=$degree time.end=1 | column max_u | holds '$1 < 0.7365 && $1 > 0.72'
  done
}

@test "a smooth wave on a coarse mesh is left alone" {
  local wave=(model.equations=advection mesh.{x=0\,1,periodic=x,cells=10} 'initial.u=sin(2*pi*x)' scheme.degree=2
    time.{end=1,cfl=0.8})
  solve default "${wave[@]}" >/dev/null
  solve unlimited "${wave[@]}" scheme.limiter=none >/dev/null
  dyma-compare {default,unlimited}/final.nc | column linf | holds '$1 == 0'
}

@test "a non-convex flux is as accurate on a strip of cells as on a line" {
  full_size
  local flow=(model.equations=scalar 'model.flux_x=u^2/(u^2 + (1 - u)^2/2)' mesh.x='0,1' 'initial.u=x < 0.1'
    boundary.type=outflow scheme.degree=2 time.{end=0.4,step=1.5e-4})
  solve line "${flow[@]}" mesh.cells=400 >/dev/null
  solve strip "${flow[@]}" mesh.{y=0\,1,cells=400\,1} >/dev/null
  paste <(dyma-compare line/final.nc --solution riemann | column l1) \
    <(dyma-compare strip/final.nc --solution riemann | column l1) | holds 'abs($2/$1 - 1) < 0.02'
}

@test "seeded cases on all kinds of mesh agree with a cautious run" {
  full_size
  sweep() { OMP_NUM_THREADS=1 /usr/bin/python3 -B "$ROOT/tests/stability_sweep.py" . "$@" | column ratio; }
  sweep 4 12 | holds '$1 <= 1'
  sweep 255 255 | holds '$1 <= 1' # a pressure gradient at a wall, which splitting meets badly
  sweep 246 246 | holds '$1 <= 1' # and a layer where the flow leaves through a held value
  sweep 176 176 | holds '$1 <= 1' # a boundary of any kind carries that error in where a wave enters
  sweep 126 126 | holds '$1 <= 1' # most of it is of the last steps alone
  sweep 387 387 | holds '$1 <= 1' # in a very viscous gas it gathers in the density, which does not diffuse
  sweep 394 394 | holds '$1 <= 1' # and outlasts the error of the mesh
}
