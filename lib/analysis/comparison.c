#include "analysis/comparison.h"

#include <string.h>

#include "analysis/slack.h"
#include "base/nearest.h"
#include "state/evaluate.h"

/* Of a domain's size: how far the bounds of two equal domains may differ. */
static const double SAME_DOMAIN = 1e-9;

/* An error is mostly the next term in a cell's expansion, which one more degree shows. */
static Comparison *comparison_create(const State *state, Error *error) {
  Comparison *comparison = POOL_NEW(Comparison, error);
  if (!comparison) return NULL;
  const int degree = state->settings->scheme.degree;
  comparison->state = comparison->host = state;
  comparison->degree = degree < MAX_DEGREE ? degree + 1 : MAX_DEGREE;
  return comparison;
}

void comparison_destroy(Comparison *comparison) {
  if (!comparison) return;
  locator_destroy(comparison->locator);
  pool_release(&comparison->pool);
}

static Comparison *kept_if(bool good, Comparison *comparison) {
  if (good) return comparison;
  comparison_destroy(comparison);
  return NULL;
}

static void compare_usual_quantities(Comparison *comparison) {
  const Physics *physics = &comparison->state->physics;
  for (int q = 0; q < physics->quantity_count; q++)
    comparison->compared[q] =
        !quantity_is(physics, q, DIAGNOSTIC) && physics->quantity[q].component < physics->dim;
}

static bool are_comparable(const State *a, const State *b, double *slack, Error *error) {
  if (a->physics.equations != b->physics.equations || a->physics.dim != b->physics.dim)
    return refuse(
        error, "cannot compare %s in %dD with %s in %dD; give states of the same equations",
        a->physics.equations->name, a->physics.dim, b->physics.equations->name, b->physics.dim);
  if (!boundary_slack(a->mesh, b->mesh, slack, error)) return false;
  const Extent first = mesh_extent(a->mesh), second = mesh_extent(b->mesh);
  for (int d = 0; d < a->mesh->dim; d++)
    if (fabs(first.low.x[d] - second.low.x[d]) + fabs(first.high.x[d] - second.high.x[d]) >
        2 * *slack + SAME_DOMAIN * (first.high.x[d] - first.low.x[d]))
      return refuse(error,
                    "cannot compare different domains: %c runs from %.12g to %.12g, and from %.12g "
                    "to %.12g",
                    "xyz"[d], first.low.x[d], first.high.x[d], second.low.x[d], second.high.x[d]);
  return true;
}

/* Three points along each direction fix a cell's map. */
static bool have_same_cells(const Mesh *a, const Mesh *b) {
  if (a->cell_count != b->cell_count) return false;
  const Rule rule = {3, .node = {-1, 0, 1}};
  for (int cell = 0; cell < a->cell_count; cell++)
    for (int k = 0; k < rule_size(&rule, a->dim); k++) {
      const Point reference = rule_point(&rule, a->dim, k);
      const Point p = mesh_map(a, cell, reference).at, q = mesh_map(b, cell, reference).at;
      if (point_distance(p, q) != 0) return false;
    }
  return true;
}

Comparison *comparison_with_state(const State *state, const State *other, Error *error) {
  double slack = 0;
  Comparison *comparison =
      are_comparable(state, other, &slack, error) ? comparison_create(state, error) : NULL;
  if (!comparison) return NULL;
  const int degree = state->settings->scheme.degree, other_degree = other->settings->scheme.degree;
  comparison->other = other;
  comparison->degree = degree > other_degree ? degree : other_degree;
  compare_usual_quantities(comparison);
  if (have_same_cells(state->mesh, other->mesh)) return comparison;
  if (other->mesh->cell_count > state->mesh->cell_count) comparison->host = other;
  comparison->locator =
      locator_create(comparison->host == state ? other->mesh : state->mesh, error);
  comparison->slack = slack;
  comparison->recent = POOL_TAKE(&comparison->pool, Location, 1);
  return kept_if(comparison->locator && pool_check(&comparison->pool, error), comparison);
}

static bool find_quantity(const Physics *physics, const char *name, int *quantity, Error *error) {
  const int count = physics->quantity_count;
  *quantity = physics_find_quantity(physics, name);
  if (*quantity < count && quantity_is_listed(physics, *quantity)) return true;
  const char *names[MAX_QUANTITIES];
  int listed = 0;
  for (int q = 0; q < count; q++)
    if (quantity_is_listed(physics, q)) names[listed++] = physics->quantity[q].name;
  return refuse(error, "%s has no field '%s'%s", physics->equations->name, name,
                hint_among(name, names, listed).text);
}

static bool add_formula(Comparison *comparison, const char *assignment, Error *error) {
  char *name = pool_copy_text(&comparison->pool, assignment + strspn(assignment, " "));
  if (!pool_check(&comparison->pool, error)) return false;
  char *text = name + strcspn(name, " =");
  const size_t gap = strspn(text, " ");
  if (text[gap] != '=') return refuse(error, "write FIELD=FORMULA, such as 'u=sin(x - t)'");
  *text = '\0';
  int quantity = 0;
  if (!find_quantity(&comparison->state->physics, name, &quantity, error)) return false;
  if (comparison->compared[quantity]) return refuse(error, "%s is given twice", name);
  comparison->compared[quantity] = true;
  comparison->formula[quantity] =
      formula_create(text + gap + 1, &comparison->state->settings->scope, ON_SPACE | ON_TIME,
                     &comparison->pool, error);
  return comparison->formula[quantity] &&
         formula_fits_dimension(comparison->formula[quantity], comparison->state->mesh->dim, error);
}

Comparison *comparison_with_formulas(const State *state, int count, const char *const *assignment,
                                     Error *error) {
  Comparison *comparison = comparison_create(state, error);
  bool good = comparison;
  for (int k = 0; good && k < count; k++)
    good = add_formula(comparison, assignment[k], error) || failed_at(error, "'%s'", assignment[k]);
  return kept_if(good, comparison);
}

Comparison *comparison_with_solution(const State *state, const char *name, Error *error) {
  Comparison *comparison = comparison_create(state, error);
  if (!comparison) return NULL;
  compare_usual_quantities(comparison);
  return kept_if(
      exact_solution(&comparison->exact, name, state, state->time, &comparison->pool, error),
      comparison);
}

static Point position(const Comparison *comparison, Location in_host) {
  return mesh_map(comparison->host->mesh, in_host.cell, in_host.reference).at;
}

bool comparison_locate(const Comparison *comparison, const State *state, Location in_host,
                       Location *location, Error *error) {
  *location = in_host;
  if (state == comparison->host || !comparison->locator) return true;
  const Point at = position(comparison, in_host);
  if (locate_near(comparison->locator, at, comparison->slack, comparison->recent)) {
    *location = *comparison->recent;
    return true;
  }
  const PointText place = point_text(state->mesh->dim, at);
  return refuse(error, "cannot compare different domains: only one holds %s", place.text);
}

static bool needs_gradient(const Comparison *comparison) {
  const Physics *physics = &comparison->state->physics;
  for (int q = 0; q < physics->quantity_count; q++)
    if (comparison->compared[q] && quantity_is(physics, q, FROM_GRADIENT)) return true;
  return false;
}

static bool state_values(const Comparison *comparison, const State *state, Location in_host,
                         Quantities *values, Error *error) {
  Location location;
  if (!comparison_locate(comparison, state, in_host, &location, error)) return false;
  const PointState point = (needs_gradient(comparison) ? solution_at : solution_value_at)(
      state, location.cell, location.reference);
  *values = quantities_of(&state->physics, &point);
  return true;
}

static bool formula_values(const Comparison *comparison, Point at, Quantities *values,
                           Error *error) {
  for (int q = 0; q < MAX_QUANTITIES; q++) {
    if (!comparison->formula[q]) continue;
    values->of[q] = formula_value(comparison->formula[q], at, comparison->state->time);
    if (isfinite(values->of[q])) continue;
    const PointText place = point_text(comparison->state->mesh->dim, at);
    return refuse(error, "the formula for %s is not finite at %s",
                  comparison->state->physics.quantity[q].name, place.text);
  }
  return true;
}

/* A vacuum has no velocity and no temperature, so there `values` keeps the state's own. */
static bool exact_values(const Comparison *comparison, Point at, Quantities *values, Error *error) {
  Quantities exact;
  if (!exact_quantities(&comparison->exact, &comparison->state->physics, at, &exact, error))
    return false;
  for (int q = 0; q < MAX_QUANTITIES; q++)
    if (!isnan(exact.of[q])) values->of[q] = exact.of[q];
  return true;
}

static bool reference_values(const Comparison *comparison, Location in_host, Quantities *values,
                             Error *error) {
  if (comparison->other) return state_values(comparison, comparison->other, in_host, values, error);
  const Point at = position(comparison, in_host);
  return comparison->exact.fields_at ? exact_values(comparison, at, values, error)
                                     : formula_values(comparison, at, values, error);
}

bool comparison_at(const Comparison *comparison, Location in_host, Contrast *contrast,
                   Error *error) {
  if (!state_values(comparison, comparison->state, in_host, &contrast->difference, error))
    return false;
  contrast->reference = contrast->difference;
  if (!reference_values(comparison, in_host, &contrast->reference, error)) return false;
  for (int q = 0; q < MAX_QUANTITIES; q++) contrast->difference.of[q] -= contrast->reference.of[q];
  return true;
}
