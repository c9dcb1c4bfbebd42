/* Apart from solver.c, so that the tools of the other stages do not load p4est and MPI. */
#include "base/progress.h"
#include "mesh/forest.h"
#include "run/solver.h"

static bool any_flag(const State *state) {
  for (int b = 0; b < state->space->batches; b++)
    if (mask_any(vec_positive(vec_abs(state->flags[b])))) return true;
  return false;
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
  Mesh *mesh = flagged_mesh(state, error);
  const bool done = mesh && solver_transfer(solver, mesh, error);
  profile_book(solver_profile(solver), TIMER_REFINE, since);
  return done;
}
