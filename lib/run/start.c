#include "run/start.h"

#include <string.h>

#include "analysis/locate.h"
#include "analysis/slack.h"
#include "check/footprint.h"
#include "exact/exact.h"
#include "run/adaptive_loop.h"
#include "state/evaluate.h"

/* Estimates without a step and, if asked, marks and refines. */
static bool estimate_once(Simulation *simulation, bool marks, bool refines, Error *error) {
  const Mesh *mesh = simulation->state.mesh;
  const Footprint footprint =
      solver_footprint(simulation->state.settings, mesh, (double)mesh_cell_total(mesh));
  AdaptiveLoop *loop = footprint_check(footprint, error) ? loop_create(simulation, error) : NULL;
  bool done = loop && loop_reconstruct(loop, error) && loop_estimate(loop, error);
  if (done && marks) loop_mark(loop);
  if (done && refines) done = loop_refine(loop, error);
  loop_destroy(loop);
  return done;
}

bool prepare_first_step(Simulation *simulation, Error *error) {
  const Case *settings = simulation->state.settings;
  const bool marks = settings->adapt.model == MARK_BUDGET;
  if (simulation->state.step > 0 || !(marks || settings->adapt.bounds == ANSWER_YES)) return true;
  if (!estimate_once(simulation, marks, false, error)) return false;
  simulation->phase = PHASE_SOLUTION;
  return true;
}

bool initialise_adaptively(Simulation *simulation, FieldsAt *fields_at, void *context, double time,
                           Error *error) {
  const int rounds = simulation->state.settings->adapt.mesh == REFINE_NONE
                         ? 0
                         : simulation->state.settings->adapt.levels;
  for (int round = 0; round < rounds; round++)
    if (!simulation_start(simulation, fields_at, context, time, error) ||
        !estimate_once(simulation, true, true, error))
      return false;
  return simulation_start(simulation, fields_at, context, time, error) &&
         prepare_first_step(simulation, error);
}

bool initialise_from_case(Simulation *simulation, Error *error) {
  return initialise_adaptively(simulation, fields_from_case, &simulation->state, 0, error);
}

bool initialise_from_exact(Simulation *simulation, const char *name, Error *error) {
  Pool pool = {0};
  Exact exact;
  const bool done = exact_solution(&exact, name, &simulation->state, 0, &pool, error) &&
                    initialise_adaptively(simulation, exact.fields_at, exact.context, 0, error);
  pool_release(&pool);
  return done;
}

typedef struct {
  const State *state;
  const Locator *locator;
  double slack;
} Donor;

static bool donor_fields(void *context, Point at, double *fields, Error *error) {
  const Donor *donor = context;
  Location location = {.cell = NONE};
  if (!locate_near(donor->locator, at, donor->slack, &location))
    return refuse(error, "its mesh does not reach %s; it must cover the new mesh",
                  point_text(donor->state->mesh->dim, at).text);
  const PointState found = solution_at(donor->state, location.cell, location.reference);
  memcpy(fields, found.value, donor->state->physics.fields * sizeof *fields);
  return true;
}

bool initialise_from_state(Simulation *simulation, const State *donor, Error *error) {
  const Physics *from = &donor->physics, *to = &simulation->state.physics;
  if (from->dim != to->dim || from->fields != to->fields)
    return refuse(error, "its fields are those of %s in %dD, and the case needs those of %s in %dD",
                  from->equations->name, from->dim, to->equations->name, to->dim);
  double slack = 0;
  if (!boundary_slack(simulation->state.mesh, donor->mesh, &slack, error)) return false;
  Locator *locator = locator_create(donor->mesh, error);
  if (!locator) return false;
  const bool done = initialise_adaptively(simulation, donor_fields, &(Donor){donor, locator, slack},
                                          donor->time, error);
  locator_destroy(locator);
  return done;
}
