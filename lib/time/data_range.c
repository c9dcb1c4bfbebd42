#include "time/data_range.h"

#include "dg/range.h"

/* Of the solution's variation. A source seldom acts where u has its extremes, so its bound would
 * grow without end and blunt the shock sensor. It keeps this near the solution instead, which
 * leaves room for a peak between the nodes. */
static const double SLACK = 0.25;

/* A bound stays if the source turns back a solution that reaches it, as a decay does at 0. */
static Range rates_of_bounds(const Source *source, Range bounds, StepData step) {
  Range rate = {fmin(step.source.low, 0), fmax(step.source.high, 0)};
  if (!source->uses_solution) return rate;
  const Range at_bounds = range_on_all_ranks(
      source->state, (Range){source_range_at(source, bounds.low, step.end_time).low,
                             source_range_at(source, bounds.high, step.end_time).high});
  if (at_bounds.low >= 0) rate.low = 0;
  if (at_bounds.high <= 0) rate.high = 0;
  return rate;
}

void advance_data_range(const Scheme *scheme, StepData step) {
  const Source *source = &scheme->source;
  State *state = scheme->state;
  DataRange *data = &state->data;
  widen_data_range(data, range_on_all_ranks(state, step.boundary));
  if (!source_is_present(source)) return;
  step.source = range_on_all_ranks(state, step.source);
  raise_amplitude(data, data->amplitude + step.size * range_amplitude(step.source));
  const Range old = data->range, rate = rates_of_bounds(source, old, step),
              now = solution_range(state);
  const double slack = SLACK * (now.high - now.low);
  data->range = range_union(old, (Range){fmax(old.low + step.size * rate.low, now.low - slack),
                                         fmin(old.high + step.size * rate.high, now.high + slack)});
}
