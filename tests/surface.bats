#!/usr/bin/env bats
# Boundary values, forces, probes and the stop at a steady state.
# shellcheck disable=SC2016 # $1 in a condition is awk's
load helpers
load surface

COUETTE=$ROOT/tests/cases/couette.ini
CYLINDER=$ROOT/tests/cases/cylinder.ini
FROM_REST=(--set={initial.velocity_x=0,initial.temperature=1,scheme.degree=2,time.steady=1e-5,time.end=100})

@test "Couette flow has its shear and heat flux on both walls, reconstructed or not" {
  dyma-run "$COUETTE" -d run --set adapt.every=0 >summary
  dyma-table run/final.nc --boundary bottom >floor
  dyma-table run/final.nc --boundary top >lid
  cat floor <(tail -n +2 lid) | columns pressure shear heat_flux |
    holds 'abs($1 - 1) < 1e-6 && abs($2 - 0.05) < 1e-7 && abs($3 - 0.0125) < 1e-8'
  columns x distance normal_y traction_x <floor | holds 'abs($1 - $2) < 1e-14 && $3 == -1 && $4 > 0'
  columns x distance normal_y traction_x <lid | holds 'abs(2 - $1 - $2) < 1e-14 && $3 == 1 && $4 < 0'
  column distance <lid | sort -c -g
  columns force_x force_y <summary | holds 'abs($1 - 0.1) < 1e-8 && abs($2 + 2) < 1e-6'
  dyma-reconstruct run/final.nc | dyma-table --boundary bottom | cmp - floor
}

@test "a simple cell has no shear, and the area share weighs the cells" {
  first "$COUETTE" adapt.model=fixed 'initial.model=y > 0.5' mesh.cells=2,2 mesh.grading=1,3 >state.nc
  dyma-table state.nc --boundary bottom | column shear | holds '$1 == 0'
  dyma-table state.nc --boundary top | column shear | holds 'abs($1 - 0.05) < 1e-3'
  dyma-table state.nc | columns viscous_share viscous_area_share | holds '$1 == 0.5 && abs($2 - 0.75) < 1e-14'
}

@test "a body feels Archimedes' force, and none from a uniform pressure" {
  first "$CYLINDER" mesh.refine=1 >state.nc
  dyma-table state.nc | columns force_x force_y | holds 'abs($1) < 1e-12 && abs($2/0.785398163 - 1) < 1e-4'
  first "$CYLINDER" initial.pressure=10 | dyma-table | columns force_x force_y | holds 'abs($1) + abs($2) < 1e-12'
  first "$CYLINDER" output.forces=bottom | dyma-table | column force_y | holds 'abs($1 + 12*5) < 1e-11'

  # Clockwise from the back of the body, with the normal pointing into it.
  dyma-table state.nc --boundary body >surface
  [[ $(wc -l <surface) -eq $((1 + 32 * 3)) ]]
  column distance <surface | sort -c -g
  columns x y distance normal_x pressure <surface | holds 'abs($1 - cos(2*$3)/2) < 1e-3 &&
    abs($2 + sin(2*$3)/2) < 1e-3 && abs($4 + 2*$1) < 5e-3 && abs($5 - 10 + $2) < 1e-11'
}

@test "the pressure of an open boundary leaves out the flow's momentum" {
  first "$CYLINDER" initial.pressure=10 initial.velocity_x=1 boundary.type=farfield |
    dyma-table --boundary left | column pressure | holds 'abs($1 - 10) < 1e-12'
}

@test "a scalar law gives u and its whole outward flux" {
  local diffusion
  for diffusion in ip ldg; do
    first "$ROOT/data/burgers1d.ini" mesh.x=0,1 mesh.cells=20 initial.u=2+x boundary.u=2+x \
      model.viscosity=0.25 adapt.model=full scheme.diffusion=$diffusion >state.nc
    dyma-table state.nc state.nc --boundary right | columns normal_x u flux time |
      holds '$1 == 1 && abs($2 - 3) < 1e-12 && abs($3 - 4.25) < 1e-11 && $4 == 0'
  done
}

@test "forces and probes follow a changing mesh, alter no bit of the run, and resume" {
  local keys=(--set={initial.velocity_x=1,boundary.type=farfield,boundary.body.type=wall,scheme.degree=1}
    --set={adapt.mesh=bulk,adapt.levels=2,adapt.mesh_every=3,time.snapshots=0.05})
  local probes=(--set 'output.probes=(-0.55, 0.1), (2, 1)')
  dyma-run "$CYLINDER" "${keys[@]}" "${probes[@]}" -d run >summary
  [[ $(dyma-table run/history.nc | column cells | uniq | wc -l) -gt 3 ]]
  dyma-table run/history.nc | sed -n '1p; $p' | cmp - summary
  dyma-table run/final.nc | cmp - summary
  [[ $(columns probe{1,2}_vorticity <summary) == \
    $(dyma-table run/final.nc --at -0.55,0.1 --at 2,1 | column vorticity | paste -s) ]]
  column force_x <summary | holds '$1 > 0'

  dyma-run "$CYLINDER" "${keys[@]}" --set output.forces= -d plain >/dev/null
  cmp <(dyma-table run/final.nc --cells) <(dyma-table plain/final.nc --cells)

  cp -r run resumed
  rm resumed/final.nc
  dyma-run -d resumed --resume | cmp - summary
  cmp run/history.nc resumed/history.nc
}

@test "the residual of a decaying wave is its rate of decay" {
  dyma-run "$ROOT/data/burgers1d.ini" -d run --set={model.equations=advection,model.velocity=0} \
    --set={model.viscosity=0.5,'initial.u=7*sin(x)',adapt.model=full,mesh.cells=40,scheme.degree=2} \
    --set={time.step=0.01,time.end=50,time.steady=0.1,scheme.stepper=imex3} >summary 2>notes
  grep -q 'steady at' notes
  dyma-table run/history.nc | sed 2d | columns time residual |
    holds 'abs($2 / (exp(-($1 - 0.005)/2)/2/sqrt(2)) - 1) < 5e-3'
  # The residual is below 0.1 from t = 2.5 on, when the wave still has 29% of its way to go.
  column time <summary | holds 'exp(-$1/2) < 0.1 && exp(-$1/2) > 0.01'
}

@test "a flow that is at rest only for lack of viscosity is not steady" {
  full_size
  dyma-run "$COUETTE" "${FROM_REST[@]}" --set={adapt.model=bulk,adapt.every=5} -d run >summary 2>notes
  grep -q 'steady at' notes
  columns time residual force_x <summary | holds '$1 < 20 && $2 < 1e-5 && abs($3 - 0.1) < 1e-4'
  dyma-run -d run --resume 2>notes | cmp - summary
  grep -q 'steady at' notes
}

@test "the residual hides no unit, and a run says if it was not steady" {
  dyma-run "$COUETTE" "${FROM_REST[@]}" --set time.end=0.2 -d plain 2>notes | column residual >plain.txt
  grep -q 'not steady by the end time' notes
  # Lengths times 10, speeds times 100, and densities times 3.
  dyma-run "$COUETTE" "${FROM_REST[@]}" -d scaled --set={mesh.x=0\,20,mesh.y=0\,10,time.end=0.02} \
    --set={model.viscosity=300,model.conductivity=6e6,model.gas_constant=1e4,initial.pressure=3e4} \
    --set boundary.top.velocity_x=50 2>notes | column residual >scaled.txt
  paste plain.txt scaled.txt | holds '$1 > 0.01 && abs($2/$1 - 1) < 1e-6'
}

@test "a mesh that adapts comes to rest too, and has a residual in every row" {
  full_size
  dyma-run "$COUETTE" "${FROM_REST[@]}" --set={adapt.mesh=maximum,adapt.levels=1,adapt.every=20} \
    --set time.steady=1e-3 -d run >summary 2>notes
  grep -q 'steady at' notes
  column cells <summary | holds '$1 > 8'
  dyma-table run/history.nc | sed 2d | column residual | holds '$1 > 0'
  dyma-run -d run --resume 2>notes | cmp - summary
}

@test "bad forces, probes and boundaries are refused before anything is written" {
  refused "did you mean 'bottom'" dyma-run "$COUETTE" --set output.forces=botom -d run
  refused "did you mean 'body'" dyma-mesh "$CYLINDER" --set output.forces=Bdy -o mesh.nc
  refused "only a fluid" dyma-run "$ROOT/data/burgers1d.ini" --set output.forces=left -d run
  refused "probe 2, at (x, y) = (0.49, 0), is outside" \
    dyma-run "$CYLINDER" --set 'output.probes=(1, 1), (0.49, 0)' -d run
  refused "the mesh is 2D" dyma-run "$CYLINDER" --set output.probes=1,1,1 -d run
  first "$COUETTE" >state.nc
  dyma-compare state.nc state.nc -o difference.nc
  refused "did you mean 'top'" dyma-table state.nc --boundary tip
  refused "no fluxes" dyma-table difference.nc --boundary top
  refused "only one of" dyma-table state.nc --boundary top --cells
}

@test "two meshes of one curved domain are compared and share a solution, and others are not" {
  first "$CYLINDER" mesh.cells=8 >coarse.nc
  dyma-mesh "$CYLINDER" --set={mesh.cells=24,mesh.wall_size=0.002} | dyma-init --from coarse.nc -o fine.nc
  # The coarse wall strays from the circle by 4e-4, and the pressure's slope is 1.
  dyma-compare fine.nc --exact 'pressure=10 - y' | column linf | holds '$1 < 1e-3'
  dyma-compare coarse.nc fine.nc | grep pressure | holds '$4 < 1e-3'
  first "$CYLINDER" mesh.radius=0.7 >wider.nc
  refused "different domains" dyma-compare wider.nc fine.nc
}
