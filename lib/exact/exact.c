#include "exact/exact.h"

#include <string.h>

static const struct {
  const char *name;
  ExactMaker *make;
} SOLUTIONS[] = {
    {"cole-hopf", exact_cole_hopf},
    {"riemann", exact_riemann},
    {"becker", exact_becker},
};

static bool has_no_source(const Case *settings, Error *error) {
  for (Quantity quantity = 0; quantity < QUANTITY_COUNT; quantity++) {
    const Formula *source = settings->source.of[quantity];
    if (source && (!formula_is_constant(source) || formula_value(source, (Point){0}, 0) != 0))
      return refuse(error, "it holds only without a source, and the case has source.%s",
                    quantity_name(quantity));
  }
  return true;
}

bool exact_solution(Exact *exact, const char *name, const State *state, double time, Pool *pool,
                    Error *error) {
  for (size_t k = 0; k < sizeof SOLUTIONS / sizeof *SOLUTIONS; k++)
    if (strcmp(name, SOLUTIONS[k].name) == 0)
      return (has_no_source(state->settings, error) &&
              SOLUTIONS[k].make(exact, state, time, pool, error)) ||
             failed_at(error, "solution %s", name);
  return refuse(error, "unknown solution '%s'; use cole-hopf, riemann or becker", name);
}

bool exact_quantities(const Exact *exact, const Physics *physics, Point at, Quantities *values,
                      Error *error) {
  PointState point = {0};
  if (!exact->fields_at(exact->context, at, point.value, error)) return false;
  *values = quantities_of(physics, &point);
  values->of[QUANTITY_VORTICITY] = NAN;
  if (values->of[QUANTITY_DENSITY] == 0) values->of[QUANTITY_PRESSURE] = 0;
  return true;
}
