#include "io/state_contents.h"

#include <string.h>

#include "base/text.h"
#include "io/read_variables.h"
#include "io/share.h"

/* The piece's face whose minus cell, by its number in the whole, has it on that side; or NONE. */
static int face_named(const Mesh *mesh, GlobalIndex whole_cell, int side) {
  const int cell = piece_find_cell(mesh, whole_cell);
  if (cell == NONE || side < 0 || side >= mesh_sides(mesh) || mesh->cell[cell].face[side] == NONE)
    return NONE;
  return mesh_role(mesh, cell, side) == MINUS ? mesh->cell[cell].face[side] : NONE;
}

/* A file may list its faces in any order, so each rank looks through all of them for its own. */
static bool find_face_rows(int dataset, const Mesh *mesh, Share *share, Error *error) {
  SharedAxis *axis = &share->axis[AXIS_FACE];
  axis->place = POOL_TAKE(&share->pool, Place, mesh->face_count);
  bool *is_found = POOL_TAKE(&share->pool, bool, mesh->face_count);
  if (!pool_check(&share->pool, error) ||
      !read_shared_length(dataset, AXIS_FACE, &axis->length, error))
    return false;
  const Support support = {mesh, .share = share};
  const Layout layout = {.rows = AXIS_FACE, .columns = AXIS_ROLE, .range = RANGE_INDEX};
  const Layout of_cells = {.rows = AXIS_FACE, .columns = AXIS_ROLE, .range = RANGE_GLOBAL_INDEX};
  Slab cells = {0}, sides = {0};
  while (slab_advance(&cells, support, &layout) && slab_advance(&sides, support, &layout)) {
    if (!read_slab(dataset, "face_cells", support, &of_cells, &cells, error) ||
        !read_slab(dataset, "face_sides", support, &layout, &sides, error))
      return false;
    for (size_t k = 0; k < cells.count[0]; k++) {
      const int face = face_named(mesh, (GlobalIndex)cells.value[2 * k + MINUS],
                                  (int)sides.value[2 * k + MINUS]);
      if (face == NONE || is_found[face]) continue;
      is_found[face] = true;
      axis->place[axis->count++] = (Place){(GlobalIndex)(cells.start[0] + k), face};
    }
  }
  return axis->count == mesh->face_count ||
         refuse(error, "impossible mesh: its faces are not those of its leaves");
}

static bool find_share(int dataset, const Simulation *simulation, Share *share, Error *error) {
  const State *state = &simulation->state;
  if (!share_cells(share, state->mesh, error)) return false;
  if (!simulation_holds(simulation, PHASE_RECONSTRUCTED)) return true;
  return has_axis(dataset, AXIS_ROOT_CELL) ? find_face_rows(dataset, state->mesh, share, error)
                                           : share_root_faces(share, state->mesh, false, error);
}

bool read_arrays(int dataset, Simulation *simulation, Phase phase, Error *error) {
  State *state = &simulation->state;
  if (phase == PHASE_MESH) return true;
  simulation->phase = phase;
  if (!simulation_allocate(simulation, error)) return false;
  for (int q = 0; phase == PHASE_DIFFERENCE && q < state->physics.quantity_count; q++)
    simulation->difference.compared[q] =
        has_variable(dataset, text_joined(state->physics.quantity[q].name, NODES_SUFFIX));
  StepMean *mean = &simulation->controller.mean;
  mean->is_kept = has_variable(dataset, text_joined(field_name(&state->physics, 0), MEAN_SUFFIX));
  simulation->controller.middle.is_kept =
      !mean->is_kept &&
      has_variable(dataset, text_joined(field_name(&state->physics, 0), MIDDLE_SUFFIX));
  memset(mean->lanes, ALL_LANES, state->space->batches * sizeof(LaneSet));
  if (simulation_holds(simulation, PHASE_RECONSTRUCTED))
    reconstruction_expect_values(&simulation->reconstruction, state);
  Variables variables = {0};
  list_state_variables(&variables, simulation);
  if (simulation->averages.values && has_variable(dataset, AVERAGED_TIME))
    list_average_variables(&variables, simulation);
  Share share = {0};
  const Support support = {state->mesh, state->space, state->mesh->piece ? &share : NULL};
  const bool read = (!support.share || find_share(dataset, simulation, &share, error)) &&
                    read_variables(dataset, support, &variables, error);
  pool_release(&share.pool);
  return read;
}
