#include "exact/exact.h"

#include <string.h>

#include "equations/systems.h"

static bool has_no_source(const State *state, Error *error) {
  const Physics *physics = &state->physics;
  for (int q = 0; q < physics->quantity_count; q++)
    if (state->settings->source.of[q] && !formula_is_zero(state->settings->source.of[q]))
      return refuse(error, "it holds only without a source, and the case has source.%s",
                    physics->quantity[q].name);
  return !physics->has_source || refuse(error, "it holds only without a body force");
}

static const PlanarSolution *solution_named(const Equations *equations, const char *name) {
  for (int k = 0; k < MAX_SOLUTIONS; k++)
    if (equations->solution[k].name && strcmp(name, equations->solution[k].name) == 0)
      return &equations->solution[k];
  return NULL;
}

static bool refuse_name(const Equations *own, const char *name, Pool *pool, Error *error) {
  const char *owners = NULL, *choices = "cole-hopf";
  for (int s = 0; s < SYSTEM_COUNT; s++) {
    const Equations *equations = SYSTEMS[s]->equations;
    if (solution_named(equations, name))
      owners = owners ? pool_format(pool, "%s or %s", owners, equations->name) : equations->name;
    for (int k = 0; k < MAX_SOLUTIONS && choices; k++)
      if (equations->solution[k].name && !strstr(choices, equations->solution[k].name))
        choices = pool_format(pool, "%s, %s", choices, equations->solution[k].name);
  }
  if (!pool_check(pool, error)) return false;
  if (!owners) return refuse(error, "unknown solution '%s'; use one of %s", name, choices);
  return refuse(error, "solution %s: it needs the equations %s, not %s", name, owners, own->name);
}

bool exact_solution(Exact *exact, const char *name, const State *state, double time, Pool *pool,
                    Error *error) {
  const PlanarSolution *planar = solution_named(state->physics.equations, name);
  if (!planar && strcmp(name, "cole-hopf") != 0)
    return refuse_name(state->physics.equations, name, pool, error);
  return (has_no_source(state, error) &&
          (planar ? exact_planar(exact, planar, state, time, pool, error)
                  : exact_cole_hopf(exact, state, time, pool, error))) ||
         failed_at(error, "solution %s", name);
}

bool exact_quantities(const Exact *exact, const Physics *physics, Point at, Quantities *values,
                      Error *error) {
  PointState point = {0};
  if (!exact->fields_at(exact->context, at, point.value, error)) return false;
  *values = quantities_of(physics, &point);
  for (int q = 0; q < physics->quantity_count; q++)
    if (quantity_is(physics, q, FROM_GRADIENT)) values->of[q] = NAN;
  return true;
}
