#include "run/refine.h"

#include "base/exchange.h"
#include "forest/forest.h"
#include "space/footprint.h"

bool refinement_is_flagged(const State *state) {
  if (state->stage != STAGE_MARKED) return false;
  bool any = false;
  for (int b = 0; b < state->space->batches && !any; b++)
    any = mask_any(vec_positive(vec_abs(state->flags[b])));
  return ranks_any(mesh_ranks(state->mesh), any);
}

/* Balancing may add some cells to those that are flagged, and coarsening may take some away. */
static bool check_growth(const State *state, const Flag *flags, Error *error) {
  const Mesh *mesh = mesh_whole(state->mesh);
  double added = 0;
  for (int cell = 0; cell < mesh->cell_count; cell++)
    if (flags[cell] == REFINE) added += mesh_corners(mesh) - 1;
  const Footprint footprint = {state->settings,
                               {WORK_SOLVER, mesh_ranks(state->mesh)},
                               mesh->dim,
                               mesh->cell_count + added,
                               .includes_held = true};
  return added == 0 || footprint_check(footprint, error) ||
         failed_at(error, "cannot refine at t = %g", state->ledger.time);
}

Mesh *refined_mesh(const State *state, Error *error) {
  const Piece *piece = state->mesh->piece;
  Pool pool = {0};
  Flag *flags = POOL_TAKE(&pool, Flag, mesh_whole(state->mesh)->cell_count);
  if (!pool_check(&pool, error)) return NULL;
  for (int cell = 0; cell < state->mesh->cell_count; cell++)
    flags[mesh_first_cell(state->mesh) + cell] = (Flag)cell_entry(state->flags, 1, cell, 0);
  const bool ready =
      (!piece || ranks_share(piece->ranks, piece->first, flags, sizeof *flags, error)) &&
      check_growth(state, flags, error);
  Mesh *mesh = ready ? mesh_adapt(mesh_whole(state->mesh), flags, error) : NULL;
  pool_release(&pool);
  return mesh;
}
