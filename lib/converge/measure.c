#include "converge/measure.h"

#include <string.h>

#include "analysis/coefficients.h"
#include "analysis/norms.h"
#include "base/nearest.h"
#include "columns/monitor.h"
#include "columns/steadiness.h"

/* Of a quantity's scale: the rounding error that a long run gathers. */
static const double ROUNDING = 1e-11;

static bool starts_with(const char *text, const char *start) {
  return !strncmp(text, start, strlen(start));
}

static bool refuse_name(const State *state, const Row *row, const char *name, Error *error) {
  const Physics *physics = &state->physics;
  if (starts_with(name, "force_") && physics->equations->traction &&
      !state->settings->output.forces)
    return refuse(error, "--of %.60s: forces need a boundary in output.forces", name);
  const char *reason = coefficient_absence(name, row->count, row->name);
  if (reason) return refuse(error, "--of %.60s: %s", name, reason);
  if (starts_with(name, "probe") && state->settings->output.probes.count == 0)
    return refuse(error, "--of %.60s: the case has no points in output.probes", name);
  const char *candidate[MAX_QUANTITIES + 1] = {nearest_word(name, row->name, row->count)};
  int count = 1;
  for (int q = 0; q < physics->quantity_count; q++)
    if (quantity_is_listed(physics, q)) candidate[count++] = physics->quantity[q].name;
  const char *near = near_word(name, candidate, count);
  return refuse(error, "--of %.60s: it is no field and no column of the summary%s", name,
                near ? hint_among(name, &near, 1).text : "");
}

static bool find(const State *state, const Row *row, const char *name, Measure *measure,
                 Error *error) {
  const Physics *physics = &state->physics;
  *measure = (Measure){name, physics_find_quantity(physics, name)};
  if (measure->quantity < physics->quantity_count && quantity_is_listed(physics, measure->quantity))
    return true;
  measure->quantity = NONE;
  return row_column(row, name) != NONE || refuse_name(state, row, name, error);
}

bool measures_choose(Measures *measures, Simulation *simulation, Words names, Norm norm,
                     Error *error) {
  const Physics *physics = &simulation->state.physics;
  if (names.count > MAX_MEASURES) return refuse(error, "give --of at most %d times", MAX_MEASURES);
  *measures = (Measures){norm, names.count ? names.count : physics->fields, {{0}}};
  Monitor *monitor = monitor_create(simulation, error);
  const Row *row = monitor ? monitor_row(monitor, NAN, error) : NULL;
  bool good = row;
  for (int k = 0; good && k < measures->count; k++)
    good = find(&simulation->state, row,
                names.count ? names.word[k] : physics->quantity[physics->field[k]].name,
                &measures->measure[k], error);
  monitor_destroy(monitor);
  return good;
}

static bool read_columns(const Measures *measures, Simulation *simulation, double *value,
                         Error *error) {
  Monitor *monitor = monitor_create(simulation, error);
  const Row *row =
      monitor ? monitor_row(monitor, steady_residual(&simulation->state), error) : NULL;
  for (int k = 0; row && k < measures->count; k++) {
    const int column = row_column(row, measures->measure[k].name);
    if (column != NONE) value[k] = row->value[column];
  }
  monitor_destroy(monitor);
  return row;
}

static bool has_field(const Measures *measures) {
  for (int k = 0; k < measures->count; k++)
    if (measures->measure[k].quantity != NONE) return true;
  return false;
}

static const Quantities *in_norm(const Norms *norms, Norm norm) {
  return norm == NORM_L1 ? &norms->l1 : &norms->l2;
}

static bool sweep(const State *state, const State *other, Norms *difference, Norms *reference,
                  Error *error) {
  Comparison *comparison = comparison_with_state(state, other, error);
  if (!comparison) return false;
  for (int q = 0; q < state->physics.quantity_count; q++) comparison->compared[q] = true;
  const bool done = comparison_rough_norms(comparison, difference, reference, error);
  comparison_destroy(comparison);
  return done;
}

static bool ends_with(const char *text, const char *end) {
  return strlen(text) >= strlen(end) && !strcmp(text + strlen(text) - strlen(end), end);
}

static double force_scale(const State *state) {
  const Scales scales = state_scales(state);
  return scales.field[0] * scales.speed * scales.speed * pow(scales.length, state->physics.dim - 1);
}

static double coefficient_scale(const State *state, int coefficient) {
  Pool pool = {0};
  FreeStream stream;
  Error unused;
  double scale[LOAD_COEFFICIENTS] = {0};
  if (free_stream_create(&stream, state, &pool, &unused) && free_stream_update(&stream, &unused)) {
    const double force = force_scale(state);
    const Load load = {.force = point_along((Point){{0}}, force, stream.along),
                       .torque = -force * state_scales(state).length};
    load_coefficients(&stream, load, scale);
  }
  pool_release(&pool);
  return scale[coefficient == MOMENT ? MOMENT : DRAG];
}

/* A value may vanish by symmetry, so it is no measure of its own rounding error. That of a
 * component follows the whole vector, and that of a force the pressure. */
static double scale_of(const Measures *measures, const Measure *measure, const State *state,
                       const Norms *size) {
  const Physics *physics = &state->physics;
  if (starts_with(measure->name, "force_")) return force_scale(state);
  if (load_coefficient_named(measure->name) != NONE)
    return coefficient_scale(state, load_coefficient_named(measure->name));
  const Quantities *norm = measure->quantity != NONE              ? in_norm(size, measures->norm)
                           : starts_with(measure->name, "total_") ? &size->l1
                                                                  : &size->linf;
  double scale = 0;
  for (int q = 0; q < physics->quantity_count; q++)
    for (int component = 0; component < physics->quantity_count; component++)
      if (ends_with(measure->name, physics->quantity[q].name) &&
          physics->quantity[component].declared == physics->quantity[q].declared)
        scale = fmax(scale, norm->of[component]);
  return scale;
}

bool measures_read(const Measures *measures, Simulation *simulation, Reading *reading,
                   Error *error) {
  State *state = &simulation->state;
  double column[MAX_MEASURES] = {0};
  Norms nothing, size;
  if (!read_columns(measures, simulation, column, error) ||
      !sweep(state, state, &nothing, &size, error))
    return false;
  const Norms jumps = has_field(measures) ? jump_norms(state) : (Norms){0};
  for (int k = 0; k < measures->count; k++) {
    const Measure *measure = &measures->measure[k];
    const int q = measure->quantity;
    reading[k] = q == NONE ? (Reading){.value = column[k]}
                           : (Reading){in_norm(&size, measures->norm)->of[q],
                                       .jumps = in_norm(&jumps, measures->norm)->of[q]};
    if (!isfinite(reading[k].value))
      return fail(error, "%s is not finite at the end of the run", measure->name);
    reading[k].rounding =
        ROUNDING * fmax(fabs(reading[k].value), scale_of(measures, measure, state, &size));
  }
  return true;
}

bool measures_compare(const Measures *measures, Simulation *simulation, Simulation *other,
                      Distance *distance, Error *error) {
  double own[MAX_MEASURES] = {0}, others[MAX_MEASURES] = {0};
  Norms difference = {0}, reference;
  if (!read_columns(measures, simulation, own, error) ||
      !read_columns(measures, other, others, error) ||
      (has_field(measures) &&
       !sweep(&simulation->state, &other->state, &difference, &reference, error)))
    return false;
  for (int k = 0; k < measures->count; k++) {
    const int q = measures->measure[k].quantity;
    distance[k] =
        q == NONE ? (Distance){.size = fabs(own[k] - others[k])}
                  : (Distance){in_norm(&difference, measures->norm)->of[q], difference.linf.of[q]};
  }
  return true;
}
