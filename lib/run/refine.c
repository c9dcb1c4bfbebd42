/* Apart from solver.c, so that the tools of the other stages do not load p4est and MPI. */
#include "base/progress.h"
#include "dg/footprint.h"
#include "mesh/forest.h"
#include "run/solver.h"

static bool any_flag(const State *state) {
  for (int b = 0; b < state->space->batches; b++)
    if (mask_any(vec_positive(vec_abs(state->flags[b])))) return true;
  return false;
}

/* Balancing may add some cells to those that are flagged, and coarsening may take some away. */
static bool check_growth(const State *state, Error *error) {
  const Mesh *mesh = state->mesh;
  double added = 0;
  for (int cell = 0; cell < mesh->cell_count; cell++)
    if (cell_entry(state->flags, 1, cell, 0) == REFINE) added += mesh_corners(mesh) - 1;
  const Footprint footprint = {state->settings, WORK_SOLVER, mesh->dim, mesh->cell_count + added,
                               .includes_held = true};
  return added == 0 || footprint_check(footprint, error) ||
         failed_at(error, "cannot refine at t = %g", state->ledger.time);
}

static Mesh *flagged_mesh(const State *state, Error *error) {
  Pool pool = {0};
  Flag *flags = POOL_TAKE(&pool, Flag, state->mesh->cell_count);
  if (!pool_check(&pool, error)) return NULL;
  for (int cell = 0; cell < state->mesh->cell_count; cell++)
    flags[cell] = (Flag)cell_entry(state->flags, 1, cell, 0);
  Mesh *mesh = mesh_adapt(state->mesh, flags, error);
  pool_release(&pool);
  return mesh;
}

bool solver_refine(Solver *solver, Error *error) {
  const State *state = solver_state(solver);
  if (state->stage != STAGE_MARKED || !any_flag(state)) return true;
  const double since = wall_seconds();
  Mesh *mesh = check_growth(state, error) ? flagged_mesh(state, error) : NULL;
  const bool done = mesh && solver_transfer(solver, mesh, error);
  profile_book(solver_profile(solver), TIMER_REFINE, since);
  return done;
}
