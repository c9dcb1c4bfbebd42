#!/usr/bin/env bats
# The averages over time of output.average_from.
# shellcheck disable=SC2016 # $1 in a condition is awk's
load helpers
load mpi
load shipped
load states

WAKE=("$ROOT/tests/cases/wake.ini" --set output.average_from=0.001)

# samples FILE COLUMNS [OPTION]...: the rows without their heading.
samples() {
  dyma-table "$1" -c "$2" "${@:3}" | sed 1d
}

@test "a travelling wave has its known mean and fluctuation, from a time within a step" {
  cat >case.ini <<'END'
[model]
equations = advection
velocity = 1
[mesh]
x = 0, 2*pi
cells = 12
periodic = x
[initial]
u = 1e6 + 1e-3*sin(x)
[scheme]
degree = 4
limiter = none
[time]
end = 1 + pi
step = 0.003
snapshots = 0.5
END
  dyma-run case.ini -d plain >/dev/null
  dyma-run case.ini -d run --set output.average_from=1 >/dev/null
  # Over half a period from t = 1, sin(x - t) has the mean -2 cos(x - 1)/pi and the mean square 1/2.
  samples run/final.nc x,mean_u,rms_u --line 0:6:25 |
    holds 'abs(1e3*($2 - 1e6) + 0.6366198*cos($1 - 1)) < 1e-4 && abs(1e6*$3^2 - 0.5 + (0.6366198*cos($1 - 1))^2) < 1e-4'
  diff <(values u_nodes plain/final.nc) <(values u_nodes run/final.nc)
  [[ $(samples run/snapshot-0000.nc mean_u,rms_u --at 1 run/final.nc | sed -n 1p) == $'NaN\tNaN' ]]
  refused "mean_u has no values yet" dyma-plot run/snapshot-0000.nc --field mean_u -o u.png
}

# refined FLAGS: the state on standard input, after those flags have been carried out.
refined() {
  dyma-reconstruct | dyma-estimate | dyma-mark -o marked.nc
  ncap2 -O -s "refine = $1" marked.nc marked.nc
  dyma-refine marked.nc
}

@test "averages of conserved and derived quantities survive refinement and coarsening" {
  # A shear flow that a source strengthens: the velocity is (1 + t) y, and so the vorticity -(1 + t).
  rotating_gas start.nc initial.{velocity_x=y,velocity_y=0,pressure=3} time.{step=0.002,end=1,snapshots=} \
    source.{momentum_x=2*y,energy='2*(1 + t)*y^2'} model.viscosity=0 scheme.limiter=none \
    mesh.periodic=x output.average_from=0
  dyma-step start.nc --until 0.03 | refined 'x < 0.5' | dyma-step --until 0.06 -o fine.nc
  refined -1 <fine.nc | dyma-step --until 0.1 -o coarse.nc
  [[ $(samples fine.nc cells coarse.nc | xargs) == '12 6' ]]
  local columns=y,time,mean_velocity_x,rms_momentum_x,mean_vorticity,rms_vorticity,mean_density
  # A uniform variable has its range over the root of 12; the trapezoidal rule adds step²/6 to t²/12.
  samples fine.nc $columns coarse.nc --line 0.1,0.1:0.9,0.9:7 |
    awk '{ print $0, sqrt($2^2/12 + 0.002^2/6) }' |
    holds 'abs($3 - (1 + $2/2)*$1) + abs($4 - 2*$1*$8) + abs($5 + 1 + $2/2) + abs($6 - $8) + abs($7 - 2) < 1e-6'
  samples coarse.nc y,mean_momentum_x --cells | holds 'abs($2 - 2.1*$1) < 1e-6'
  dyma-vtk coarse.nc -o coarse.vtu
  /usr/bin/python3 "$ROOT/tests/read_vtu.py" coarse.vtu mean_velocity | holds 'abs($3 - 1.05*$2) + abs($4) < 1e-6'
}

@test "the chain, a resumed run and three ranks give the same averages while the mesh adapts" {
  dyma-run "${WAKE[@]}" -d run >/dev/null
  has_variable variance_vorticity_nodes run/final.nc
  [[ $(samples run/history.nc cells | uniq | wc -l) -ge 3 ]]
  dyma-mesh "${WAKE[@]}" | dyma-init -o state.nc
  for _ in {1..6}; do
    dyma-step state.nc --steps 2 | dyma-reconstruct | dyma-estimate | dyma-mark | dyma-refine -o state.nc
  done
  cmp state.nc run/final.nc
  mv run/final.nc whole.nc
  on 3 dyma-run "${WAKE[@]}" -d run --resume >/dev/null
  cmp whole.nc run/final.nc
}

@test "a new average_from starts afresh, and no value drops the averages" {
  start wave --set output.average_from=0 | dyma-step --steps 2 -o state.nc
  span() { dyma-step state.nc "$@" -o next.nc 2>message && values averaged_time next.nc; }
  span | holds 'abs($1 - 0.015) < 1e-15'
  [[ ! -s message ]]
  span --set output.average_from=0.001 | holds 'abs($1 - 0.005) < 1e-15'
  [[ $(<message) == *"the averages start at t = 0.01" ]]
  dyma-step state.nc --set output.average_from= | cmp - <(start wave | dyma-step --steps 3)
  dyma-compare state.nc state.nc -o - | dyma-table --at 0 | sed -n 1p | grep -v mean_
  ncks -x -v variance_u_nodes state.nc cut.nc
  refused "variance_u_nodes is missing" dyma-step cut.nc -o next.nc
}
