#include "run/resample.h"

#include <string.h>

#include "analysis/locate.h"
#include "analysis/slack.h"
#include "run/start.h"
#include "state/evaluate.h"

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
