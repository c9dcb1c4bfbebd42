#include "run/refine.h"

#include "check/footprint.h"
#include "forest/forest.h"

bool refinement_is_flagged(const Simulation *simulation) {
  if (simulation->phase != PHASE_MARKED) return false;
  bool any = false;
  for (int b = 0; b < simulation->state.space->batches && !any; b++)
    any = mask_any(vec_positive(vec_abs(simulation->marks.flags[b])));
  return ranks_any(mesh_ranks(simulation->state.mesh), any);
}

/* Balancing may add some cells to those that are flagged, and coarsening may take some away. */
static bool check_growth(const State *state, const Flag *flags, Error *error) {
  const Mesh *mesh = state->mesh;
  double added = 0;
  for (int cell = 0; cell < mesh->cell_count; cell++)
    if (flags[cell] == REFINE) added += mesh_corners(mesh) - 1;
  ranks_add(mesh_ranks(mesh), &added, 1);
  const double cells = (double)mesh_cell_total(mesh) + added;
  return added == 0 || footprint_check(solver_footprint(state->settings, mesh, cells), error) ||
         failed_at(error, "cannot refine at t = %g", state->time);
}

Mesh *next_mesh(const Simulation *simulation, Remeshing remeshing, Error *error) {
  const State *state = &simulation->state;
  Pool pool = {0};
  Flag *flags = POOL_TAKE(&pool, Flag, state->mesh->cell_count);
  Mesh *mesh = NULL;
  if (ranks_agree(mesh_ranks(state->mesh), pool_check(&pool, error), error)) {
    for (int cell = 0; remeshing == AS_FLAGGED && cell < state->mesh->cell_count; cell++)
      flags[cell] = (Flag)cell_entry(simulation->marks.flags, 1, cell, 0);
    if (check_growth(state, flags, error)) mesh = mesh_adapt(state->mesh, flags, error);
  }
  pool_release(&pool);
  return mesh;
}
