#include "run/refine.h"

#include "check/footprint.h"
#include "forest/forest.h"

bool refinement_is_flagged(const State *state) {
  if (state->phase != PHASE_MARKED) return false;
  bool any = false;
  for (int b = 0; b < state->space->batches && !any; b++)
    any = mask_any(vec_positive(vec_abs(state->flags[b])));
  return ranks_any(mesh_ranks(state->mesh), any);
}

/* Balancing may add some cells to those that are flagged, and coarsening may take some away. */
static bool check_growth(const State *state, const Flag *flags, Error *error) {
  const Mesh *mesh = state->mesh;
  double added = 0;
  for (int cell = 0; cell < mesh->cell_count; cell++)
    if (flags[cell] == REFINE) added += mesh_corners(mesh) - 1;
  ranks_add(mesh_ranks(mesh), &added, 1);
  const Footprint footprint = {.settings = state->settings,
                               .job = {WORK_SOLVER, mesh_ranks(mesh)},
                               .dim = mesh->dim,
                               .cells = (double)mesh_cell_total(mesh) + added,
                               .roots = mesh_roots(mesh)->cell_count,
                               .includes_held = true};
  return added == 0 || footprint_check(footprint, error) ||
         failed_at(error, "cannot refine at t = %g", state->ledger.time);
}

Mesh *next_mesh(const State *state, Remeshing remeshing, Error *error) {
  Pool pool = {0};
  Flag *flags = POOL_TAKE(&pool, Flag, state->mesh->cell_count);
  Mesh *mesh = NULL;
  if (ranks_agree(mesh_ranks(state->mesh), pool_check(&pool, error), error)) {
    for (int cell = 0; remeshing == AS_FLAGGED && cell < state->mesh->cell_count; cell++)
      flags[cell] = (Flag)cell_entry(state->flags, 1, cell, 0);
    if (check_growth(state, flags, error)) mesh = mesh_adapt(state->mesh, flags, error);
  }
  pool_release(&pool);
  return mesh;
}
