#!/usr/bin/env bats
# Refined meshes in the tools and in their files.

load helpers
load states

marked() {
  dyma-reconstruct "$@" | dyma-estimate | dyma-mark
}

# refine_where FORMULA STATE: carries out flags of the user's, to standard output.
refine_where() {
  marked "$2" >marked.nc
  ncap2 -O -s "refine=$1" marked.nc flagged.nc
  dyma-refine flagged.nc
}

levels() {
  ncks -H -C -s '%d\n' -v level "$1" | grep .
}

cells() {
  dyma-table "$1" | column cells
}

# The options of a mesh that changes once in so many steps, and is quick to coarsen.
adapting() {
  ADAPT=(--set "adapt.mesh=$1" --set "adapt.mesh_every=$2" --set adapt.levels=2
    --set adapt.mesh_tol_coarsen=0.01)
}

# chain_equals_run STEPS_PER_TURN CASE [OPTION]...
chain_equals_run() {
  local every=$1 steps taken
  shift
  start "$@" "${ADAPT[@]}" --set "adapt.every=$every" >state.nc
  steps=$(run_case "$@" "${ADAPT[@]}" --set "adapt.every=$every" -d run --force | column step)
  for ((taken = 0; taken < steps; taken += every)); do
    dyma-step --steps "$every" state.nc | marked | dyma-refine -o state.nc
  done
  cmp state.nc run/final.nc
  cells run/history.nc |
    awk 'NR > 1 { rose += $1 > last; fell += $1 < last } { last = $1 } END { exit !(rose && fell) }'
}

@test "the chain equals dyma-run across refinement and coarsening, for Burgers in 1D" {
  full_size
  adapting maximum 1
  chain_equals_run 1 wave --set time.end=0.02
}

@test "the chain equals dyma-run across refinement and coarsening, for Burgers in 2D" {
  full_size
  adapting maximum 2
  chain_equals_run 2 hump --set time.end=0.018
}

@test "the chain equals dyma-run for a gas, with the mesh due between two estimates" {
  adapting bulk 4
  chain_equals_run 3 blast --set time.step=0.001 --set time.end=0.024
}

@test "the chain equals dyma-run for a gas in 1D, with a CFL-controlled step" {
  full_size
  adapting bulk 5
  chain_equals_run 5 ../../data/sod --set mesh.cells=40
}

@test "a run is resumed exactly from a step that changed the mesh" {
  adapting bulk 2
  run_case hump "${ADAPT[@]}" --set time.snapshots=0.004 -d whole
  [[ $(ncdump -h whole/snapshot-0000.nc) == *'stage = "solution"'* ]]
  cp -r whole cut
  rm cut/final.nc
  dyma-run -d cut --resume
  diff -r whole cut
}

@test "mesh.refine gives the cells of a finer mesh, and refuses too many" {
  full_size
  start hump --set mesh.cells=3,2 --set mesh.refine=2 | dyma-step >halved.nc
  start hump --set mesh.cells=12,8 | dyma-step >fine.nc
  levels halved.nc | holds "\$1 == 2"
  dyma-compare halved.nc fine.nc | column linf | holds "\$1 < 1e-12"
  [[ $(run_case wave --set mesh.refine=1 -d run | column cells) == 86 ]]
  refused 'mesh.refine: 149946368 cells are over the limit' run_case hump --set mesh.refine=10 -d other
}

@test "dyma-init refines to a jump in the initial data, or in the state of --from" {
  jump=(--set 'initial.u=x < 1' --set boundary.u= --set adapt.levels=3)
  start wave "${jump[@]}" --set mesh.cells=2000 >source.nc
  dyma-mesh "$ROOT/tests/cases/wave.ini" "${jump[@]}" --set adapt.mesh=bulk \
    --set adapt.mesh_every=1 -o mesh.nc
  dyma-init mesh.nc -o data.nc
  dyma-init mesh.nc --from source.nc -o from.nc
  for state in data.nc from.nc; do
    [[ $(dyma-table "$state" --at 1 --at -2 --at 3 | column level | xargs) == '3 0 0' ]]
  done
}

@test "ncap2 may set the flags, and coarsening undoes refinement" {
  start hump >start.nc
  marked start.nc >quiet.nc
  dyma-refine quiet.nc | cmp - quiet.nc
  refine_where 'x > 0.1' start.nc >finer.nc
  paste <(values x finer.nc) <(levels finer.nc) | holds "\$2 == (\$1 > 0.08)"
  dyma-run flagged.nc -d run
  [[ $(cells finer.nc) == $((143 + 3 * 6 * 11)) && $(cells run/final.nc) == "$(cells finer.nc)" ]]
  refine_where -1 finer.nc >back.nc
  [[ $(ncdump -h back.nc) == "$(ncdump -h -n back start.nc)" ]]
  dyma-compare back.nc start.nc | column linf | holds "\$1 < 1e-14"

  ncap2 -s 'refine(4)=2' quiet.nc bad.nc
  refused 'variable refine: it is 2 at cell 4, and must be -1, 0 or 1' dyma-refine bad.nc
  dyma-reconstruct start.nc | dyma-estimate -o estimated.nc
  refused 'estimated.nc: the state holds no marks; run dyma-mark' dyma-refine estimated.nc
}

# A box whose horizontal sides are arches of height 0.02, refined twice around the origin.
arches() {
  dyma-mesh "$ROOT/tests/cases/hump.ini" --set mesh.cells=4 -o straight.nc
  # shellcheck disable=SC2016 # the dollars are ncap2's
  ncap2 -s 'defdim("middle", 5); cell_bulge_x[$cell, $middle] = 0.0; cell_bulge_y = cell_bulge_x;
    cell_bulge_y(:, 2:3) = 0.02' straight.nc curved.nc
  dyma-init curved.nc -o roots.nc
  refine_where 'x^2 + y^2 < 0.2' roots.nc >once.nc
  refine_where 'x^2 + y^2 < 0.1' once.nc
}

@test "xarray opens a refined, curved state, and the manual names its variables" {
  full_size
  arches >state.nc
  /usr/bin/python3 - "$ROOT/docs/files.md" <<'END'
import sys
import numpy as np
import xarray as xr

state = xr.open_dataset("state.nc")
assert set(state.level.values) == {0, 1, 2} and state.level.attrs["location"] == "face"
assert (0.25**state.level).sum() == state.sizes["root_cell"] == 16
assert np.array_equal(state.cell_bulge_y[:, 2], 0.02 * 0.25**state.level)
assert (state.face_part == 1).sum() == (state.face_part == 2).sum() > 0

corners = state.cell_vertices.values.astype(int)
x, y = state.vertex_x.values[corners], state.vertex_y.values[corners]
assert np.allclose((x * np.roll(y, -1, 1) - y * np.roll(x, -1, 1)).sum(1) / 2, 0.25 * 0.25**state.level)
assert len(set(zip(x.flat, y.flat))) == state.sizes["vertex"]
rows = (y + 1 - 0.02 * (1 - (4 * (x % 0.5) - 1) ** 2)) * 8  # whole numbers on the arches
assert np.allclose(rows, rows.round(), rtol=0, atol=1e-13)

manual = open(sys.argv[1], encoding="utf-8").read()
assert all(f"`{name.removeprefix('root_')}`" in manual for name in state if not name.startswith("u"))
state.to_netcdf("saved.nc")
END
  dyma-step --steps 0 saved.nc | cmp - state.nc
  holds "abs($(dyma-table state.nc | column total_u) - $(dyma-table roots.nc | column total_u)) < 1e-14"
}

@test "damaged leaves, hanging faces and roots are refused" {
  arches >state.nc
  damaged() {
    "${@:2}" -O state.nc bad.nc
    refused "$1" dyma-step bad.nc -o out.nc
  }
  damaged 'the variable level is missing' ncks -x -v level
  damaged 'the variable cell_bulge_y is missing' ncks -x -v cell_bulge_y
  damaged 'variable level: it is 40 at cell 2' ncap2 -s 'level(2)=40'
  damaged 'position of cell 2 leave a gap' ncap2 -s 'cell_root(2)=9999'
  damaged 'leave a gap or an overlap' ncap2 -s 'cell_position=1-cell_position%2'
  damaged 'impossible mesh' ncap2 -s 'face_part=0*face_part'
  damaged 'impossible mesh: in its roots' ncap2 -s 'root_face_cells(3,0)=99'
  damaged 'cell 0 does not lie where' ncap2 -s 'root_vertex_x=root_vertex_x+1'
}

# density_error RUN [OPTION]...: in L1, of a strong shock, a contact and a rarefaction.
density_error() {
  dyma-run "$ROOT/data/verify/toro-3.ini" -d "$1" --set mesh.cells=25 "${@:2}" >/dev/null
  dyma-compare "$1/final.nc" --solution riemann | column l1 | sed -n 1p
}

@test "by default bulk has the error of its finest level, with a fraction of the cells" {
  for levels in 3 5; do
    holds "$(density_error adapted-$levels --set adapt.mesh=bulk --set adapt.levels=$levels) < \
      1.25*$(density_error uniform-$levels --set mesh.refine=$levels)"
  done
  holds "$(cells adapted-5/final.nc) < 800/3"
  refused 'give either this' dyma-mesh "$ROOT/data/sod.ini" --set=adapt.{mesh=bulk,mesh_balance=1,mesh_fraction=0.5}
}

@test "a change of mesh leaves a shock elsewhere as it is" {
  dyma-run "$ROOT/data/tradeoff/step.ini" -d run --set time.end=0.1 >/dev/null
  refine_where 'x < 0.05 && y > 0.7' run/final.nc >refined.nc
  holds "$(cells refined.nc) == $(cells run/final.nc) + 3"
  dyma-compare refined.nc run/final.nc | column linf | holds "\$1 < 1e-10"
}
