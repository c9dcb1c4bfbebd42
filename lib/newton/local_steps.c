#include "newton/local_steps.h"

#include <float.h>
#include <string.h>

#include "dg/range.h"

/* A reservoir may fill the domain with far more than it had. */
static Scales scales_of_data(const Scheme *scheme) {
  const State *state = scheme->state;
  const Space *space = state->space;
  const Scales initial = state_scales(state);
  double largest[2] = {initial.field[0], initial.speed};
  for (int b = space->inner_face_batches; b < space->face_batches; b++)
    for (int i = 0;
         i < space->points && !boundary_is_wall(batch_condition(&scheme->boundaries, b)->keys);
         i++) {
      const Fields data = batch_boundary_points(&scheme->boundaries, b)[i].data.u;
      largest[0] = fmax(largest[0], lanes_max(vec_abs(data.f[0])));
      largest[1] = fmax(largest[1], lanes_max(physics_fastest_wave(&state->physics, data)));
    }
  ranks_max(space_ranks(space), largest, 2);
  return physics_scales(&state->physics, largest[0], largest[1], initial.length);
}

bool local_steps_create(LocalSteps *local, const Scheme *scheme, Pool *pool, Error *error) {
  const State *state = scheme->state;
  const size_t batches = state->space->batches, fields = state->physics.fields;
  *local = (LocalSteps){.scales = scales_of_data(scheme),
                        .weighting.weight = POOL_RESERVE(pool, Vec, batches * fields * fields),
                        .weighting.span = POOL_RESERVE(pool, Vec, batches),
                        .pace = POOL_RESERVE(pool, Vec, batches),
                        .inverse_widths = POOL_RESERVE(pool, Vec, batches),
                        .evenness = POOL_RESERVE(pool, Vec, batches)};
  if (!pool_check(pool, error)) return false;
  const Space *space = state->space;
  for (int b = 0; b < space->batches; b++) {
    local->inverse_widths[b] = inverse_widths(space, b).sum;
    local->evenness[b] = space->dim * vec_power(space_cell_sizes(space, b), -1.0 / space->dim) /
                         local->inverse_widths[b];
  }
  return true;
}

/* A scalar law may be at rest anywhere, so all its cells take the speed of the fastest of its
 * values. Returns that, and sets the unit. */
static double fastest_in_range(LocalSteps *local, const Scheme *scheme) {
  enum { SAMPLES = 16 };
  State *state = scheme->state;
  const Range inside = solution_range(state),
              data = range_on_all_ranks(state, boundary_range(&scheme->boundaries));
  const Range all = range_union(inside, data);
  widen_data_range(&state->data, source_is_present(&scheme->source) ? all : data);
  local->weighting.unit[0] =
      range_amplitude(all) > 0 ? fmax(range_amplitude(all), state->data.amplitude) : 1;
  double speed = 0;
  for (int k = 0; k <= SAMPLES; k++) {
    const Fields u = {{vec_of(all.low + (all.high - all.low) * k / SAMPLES)}};
    speed = fmax(speed, physics_fastest_wave(&state->physics, u)[0]);
  }
  return speed > 0 || scheme->set.anywhere ? speed : 1;
}

/* In a slow flow velocities count in the speed of the slowed sound, and the pressure in the density
 * times its square. A gas's density then changes with its temperature alone. */
static void set_units(LocalSteps *local, const Physics *physics, double slowing) {
  const double square = slowing * slowing;
  for (int f = 0; f < physics->fields; f++)
    local->weighting.unit[f] =
        local->scales.field[f] * (field_is_component(physics->equations, physics->dim, f) ? slowing
                                  : f == pressure_field(physics)
                                      ? square
                                      : fmax(local->thermal_spread, square));
  local->weighting.rounding = DBL_EPSILON / square;
}

/* The fastest wave of a batch's means, and the share of a change in pressure that it leaves out. */
typedef struct {
  Vec speed, omitted;
  Sound sound;
} Waves;

static Waves waves_of(const Physics *physics, double slowing, Fields mean) {
  Waves waves = {.speed = physics_fastest_wave(physics, mean)};
  if (slowing == 1) return waves;
  waves.sound = physics->equations->sound(physics, physics->dim, mean);
  const Vec c = waves.sound.speed, flow = waves.speed - c;
  const Vec z = vec_clamp(flow / c, vec_of(slowing), vec_of(1));
  waves.speed = flow + z * c;
  waves.omitted = 1 - z * z;
  return waves;
}

void local_steps_find(LocalSteps *local, const Scheme *scheme, LocalProblem problem) {
  const double real_axis_limit = 2;
  const State *state = scheme->state;
  const Spec spec = state_spec(state);
  Weighting *weighting = &local->weighting;
  set_units(local, &state->physics, problem.slowing);
  const double least = spec.equations->has_maximum_principle ? fastest_in_range(local, scheme) : 0;
  for (int b = 0; b < state->space->batches; b++) {
    const Fields mean = cell_means(spec, state->space, b, &state->u[nodal_offset(spec, b)]);
    const Waves waves = waves_of(&state->physics, problem.slowing, mean);
    const Vec across = (2 * problem.degree + 1) * local->inverse_widths[b],
              speed = vec_max(waves.speed, vec_of(least));
    const Vec viscous = viscous_rates(&scheme->set, b, mean) / real_axis_limit;
    const Vec rate =
        across * speed + viscous + (problem.diffusion ? 2 * problem.diffusion[b] : vec_of(0));
    const Vec step = weighting->span[b] = 1 / vec_select(vec_positive(rate), rate, across);
    const Vec evenness = local->evenness[b];
    local->pace[b] = step * evenness * (across * speed + viscous * evenness);
    Vec *weight = &weighting->weight[(size_t)b * spec.fields * spec.fields];
    for (int f = 0; f < spec.fields; f++)
      for (int g = 0; g < spec.fields; g++)
        *weight++ =
            step / weighting->unit[f] *
            (vec_of(f == g) - waves.omitted * waves.sound.wave.f[f] * waves.sound.gauge.f[g]);
  }
}
