#include "run/start.h"

#include "check/footprint.h"
#include "exact/exact.h"
#include "run/adaptive_loop.h"

/* Estimates without a step and, if asked, marks and refines. */
static bool estimate_once(State *state, bool marks, bool refines, Error *error) {
  const Mesh *mesh = state->mesh;
  const Footprint footprint = {.settings = state->settings,
                               .job = {WORK_SOLVER, mesh_ranks(mesh)},
                               .dim = mesh->dim,
                               .cells = (double)mesh_cell_total(mesh),
                               .includes_held = true,
                               .roots = mesh_roots(mesh)->cell_count};
  AdaptiveLoop *loop = footprint_check(footprint, error) ? loop_create(state, error) : NULL;
  bool done = loop && loop_reconstruct(loop, error) && loop_estimate(loop, error);
  if (done && marks) loop_mark(loop);
  if (done && refines) done = loop_refine(loop, error);
  loop_destroy(loop);
  return done;
}

bool prepare_first_step(State *state, Error *error) {
  const Case *settings = state->settings;
  const bool marks = settings->adapt.model == MARK_BUDGET;
  if (state->ledger.step > 0 || !(marks || settings->adapt.bounds == ANSWER_YES)) return true;
  if (!estimate_once(state, marks, false, error)) return false;
  state->phase = PHASE_SOLUTION;
  return true;
}

bool initialise_adaptively(State *state, FieldsAt *fields_at, void *context, double time,
                           Error *error) {
  const int rounds = state->settings->adapt.mesh == REFINE_NONE ? 0 : state->settings->adapt.levels;
  for (int round = 0; round < rounds; round++)
    if (!initialise_from(state, fields_at, context, time, error) ||
        !estimate_once(state, true, true, error))
      return false;
  return initialise_from(state, fields_at, context, time, error) &&
         prepare_first_step(state, error);
}

bool initialise_from_case(State *state, Error *error) {
  return initialise_adaptively(state, fields_from_case, state, 0, error);
}

bool initialise_from_exact(State *state, const char *name, Error *error) {
  Pool pool = {0};
  Exact exact;
  const bool done = exact_solution(&exact, name, state, 0, &pool, error) &&
                    initialise_adaptively(state, exact.fields_at, exact.context, 0, error);
  pool_release(&pool);
  return done;
}
