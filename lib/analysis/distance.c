#include "analysis/distance.h"

#include "dg/data.h"
#include "state/aggregates.h"

/* Of a variable's magnitude: the rounding error of a step, and the least variation that counts. */
static const double ROUNDING = 1e-14, LEAST_VARIATION = 1e-8;

static int declared_field(const Physics *physics, int field) {
  return (int)(physics->quantity[physics->field[field]].declared - physics->equations->field);
}

static Vec squared_speed(const Physics *physics, Fields u) {
  const Equations *equations = physics->equations;
  Direction velocity = equations->motion ? equations->motion(physics, physics->dim, u) : axis(0);
  for (int d = 0; d < physics->dim && !equations->motion; d++) {
    const Speeds fan = equations->speeds(physics, physics->dim, u, axis(d));
    velocity.x[d] = 0.5 * (fan.slowest + fan.fastest);
  }
  return dot(physics->dim, velocity.x, velocity.x);
}

/* Means over the domain of the diffused variables less a datum, of their changes, and of the
 * squares of both. */
enum { VALUE, CHANGE, SQUARED_VALUE, SQUARED_CHANGE, MOMENTS };

typedef struct {
  double of[MAX_FIELDS][MOMENTS], squared_speed;
} Moments;

static Moments moments_of(const State *state, const Vec *other, Fields datum, double size) {
  const Physics *physics = &state->physics;
  const Space *space = state->space;
  const Spec spec = state_spec(state);
  Sum sum[MAX_FIELDS][MOMENTS] = {0}, speed = {0};
  for (int b = 0; b < space->batches; b++) {
    Metrics metrics;
    space_metrics(space, b, &metrics);
    for (int node = 0; node < spec.nodes; node++) {
      const Vec weight =
          vec_where(space_real_lanes(space, b),
                    space->weight[node] / size * metrics_at(&metrics, node)->jacobian);
      const Fields u = load_fields(spec, &state->u[nodal_offset(spec, b)], spec.nodes, node);
      const Fields own = spec.equations->diffused(physics, spec.dim, u);
      const Fields from = spec.equations->diffused(
          physics, spec.dim, load_fields(spec, &other[nodal_offset(spec, b)], spec.nodes, node));
      sum_add(&speed, b, weight * squared_speed(physics, u));
      for (int f = 0; f < spec.fields; f++) {
        const Vec value = own.f[f] - datum.f[f], change = own.f[f] - from.f[f];
        const Vec moment[MOMENTS] = {value, change, value * value, change * change};
        for (int k = 0; k < MOMENTS; k++) sum_add(&sum[f][k], b, weight * moment[k]);
      }
    }
  }
  Moments moments;
  for (int f = 0; f < spec.fields; f++)
    sums_total(space_ranks(space), sum[f], MOMENTS, moments.of[f]);
  sums_total(space_ranks(space), &speed, 1, &moments.squared_speed);
  return moments;
}

/* The size that sets a diffused variable's rounding error. */
static double magnitude_of(const State *state, Fields mean, int field) {
  const Physics *physics = &state->physics;
  if (physics->equations->has_maximum_principle) return state->data.amplitude;
  for (int p = 0; p < physics->process_count; p++)
    if (field >= physics->process[p].first &&
        field < physics->process[p].first + physics->process[p].count)
      return physics->equations->process_state(physics, physics->dim, mean, p).magnitude[0];
  return state_scales(state).field[field];
}

/* A vessel that is stirred and cannot lose heat warms for ever, though its flow is steady. There a
 * uniform change of the temperature does not count. */
static bool may_drift(const State *state, int field) {
  const Physics *physics = &state->physics;
  const Case *settings = state->settings;
  if (!physics_has_work(physics) || field != physics->fields - 1 ||
      settings->source.of[physics->field[field]])
    return false;
  const char *held_by = physics->equations->process[physics->process_count - 1].held_by;
  for (int boundary = 0; boundary < state->mesh->boundary_count; boundary++) {
    const BoundaryKeys *keys = find_boundary_keys(state, boundary);
    if (!keys || !held_by || !boundary_is_wall(keys) || keys->wall_flux ||
        keys->values.of[physics_find_quantity(physics, held_by)])
      return false;
  }
  return true;
}

FlowScales flow_scales(const State *state, const Vec *other) {
  const Physics *physics = &state->physics;
  const Aggregates whole = aggregate_solution(state);
  FlowScales scales = {.mean = whole.mean};
  const Moments moments =
      moments_of(state, other, physics->equations->diffused(physics, physics->dim, scales.mean),
                 whole.sum[TOTAL_SIZE]);
  scales.speed = sqrt(moments.squared_speed);
  for (int f = 0; f < physics->fields; f++) {
    const double *of = moments.of[f], magnitude = magnitude_of(state, scales.mean, f);
    const double drift = may_drift(state, f) ? of[CHANGE] : 0;
    const double variation = sqrt(fmax(of[SQUARED_VALUE] - of[VALUE] * of[VALUE], 0)),
                 change = sqrt(fmax(of[SQUARED_CHANGE] - drift * drift, 0));
    const int k = declared_field(physics, f);
    scales.variation[k] = hypot(scales.variation[k], fmax(variation, LEAST_VARIATION * magnitude));
    scales.change[k] = hypot(scales.change[k], fmax(change - ROUNDING * magnitude, 0));
  }
  return scales;
}

double field_distance(const State *state, const FlowScales *scales) {
  double distance = 0;
  for (int k = 0; k < MAX_FIELDS && state->physics.equations->field[k].name; k++)
    if (scales->change[k] > 0) distance = fmax(distance, scales->change[k] / scales->variation[k]);
  return distance;
}

double flow_time(const State *state, const FlowScales *scales) {
  const Physics *physics = &state->physics;
  double length = 0, diffusivity = HUGE_VAL;
  for (int d = 0; d < physics->dim; d++) length = fmax(length, state->space->span.x[d]);
  for (int p = 0; p < physics->process_count; p++)
    if (physics->process[p].coefficient > 0)
      diffusivity = fmin(diffusivity, process_diffusivity(physics->equations, physics, physics->dim,
                                                          scales->mean, p)[0]);
  const double wavenumber = M_PI / length;
  return 1 / (scales->speed / length +
              (isfinite(diffusivity) ? diffusivity * wavenumber * wavenumber : 0));
}

static Stream mean_stream(const Physics *physics, const FlowScales *scales) {
  double fields[MAX_FIELDS];
  for (int f = 0; f < MAX_FIELDS; f++) fields[f] = scales->mean.f[f][0];
  return physics->equations->stream(physics, fields);
}

bool flow_load(State *state, const FlowScales *scales, Load *load, Error *error) {
  Forces *forces = forces_create(state, error);
  const bool found = forces && forces_update(forces, error);
  if (found)
    *load = forces_load(forces, (Datum){.pressure = mean_stream(&state->physics, scales).pressure});
  forces_destroy(forces);
  return found;
}

/* A component that is 0, by symmetry or for want of viscosity, is measured against a share of the
 * whole force, or of the dynamic pressure on the whole surface. */
double force_distance(const State *state, const FlowScales *scales, Load load, Point other) {
  const double of_force = 0.01, of_dynamic_pressure = 1e-3;
  const Stream mean = mean_stream(&state->physics, scales);
  const double stress = of_dynamic_pressure * mean.density * scales->speed * scales->speed +
                        LEAST_VARIATION * mean.pressure;
  const double least = fmax(of_force * point_length(load.force), stress * load.area);
  double distance = 0;
  for (int d = 0; d < state->physics.dim; d++) {
    const double change = fabs(load.force.x[d] - other.x[d]) - ROUNDING * mean.pressure * load.area;
    distance = fmax(distance, change / fmax(fabs(load.force.x[d]), least));
  }
  return distance;
}
