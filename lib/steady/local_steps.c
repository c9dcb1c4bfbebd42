#include "steady/local_steps.h"

#include <string.h>

#include "dg/range.h"

/* Σ_d 1/h_d, at the middle of the cells. */
static Vec inverse_widths(const Space *space, int batch) {
  Vec sum = vec_of(0);
  for (int d = 0; d < space->dim; d++) {
    const Direction n = space_middle_normal(space->dim, space, batch, d);
    sum += vec_sqrt(dot(space->dim, n.x, n.x));
  }
  return ldexp(0.5, space->dim) * sum / space_cell_sizes(space, batch);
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
  local->unit[0] = range_amplitude(all) > 0 ? fmax(range_amplitude(all), state->data.amplitude) : 1;
  double speed = 0;
  for (int k = 0; k <= SAMPLES; k++) {
    const Fields u = {{vec_of(all.low + (all.high - all.low) * k / SAMPLES)}};
    speed = fmax(speed, physics_fastest_wave(&state->physics, u)[0]);
  }
  return speed > 0 || scheme->set.anywhere ? speed : 1;
}

void local_steps_find(LocalSteps *local, const Scheme *scheme, int degree) {
  const double real_axis_limit = 2;
  const State *state = scheme->state;
  const Physics *physics = &state->physics;
  const Spec spec = state_spec(state);
  const Scales scales = state_scales(state);
  memcpy(local->unit, scales.field, sizeof local->unit);
  const double least = spec.equations->has_maximum_principle ? fastest_in_range(local, scheme) : 0;
  for (int b = 0; b < state->space->batches; b++) {
    const Fields mean = cell_means(spec, state->space, b, &state->u[nodal_offset(spec, b)]);
    const Vec across = (2 * degree + 1) * inverse_widths(state->space, b);
    const Vec rate = across * vec_max(physics_fastest_wave(physics, mean), vec_of(least)) +
                     viscous_rates(&scheme->set, b, mean) / real_axis_limit;
    local->step[b] = 1 / vec_select(vec_positive(rate), rate, across);
  }
}
