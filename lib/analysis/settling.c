#include "analysis/settling.h"

#include "analysis/distance.h"

static const double AGEING = 1.1;

/* Files hold finite numbers. */
static const double UNKNOWN = 1e300;

/* Takes in the force, and gives its mean rate of change since the last sample. */
static bool follow_force(State *state, const FlowScales *scales, double window, double *rate,
                         Error *error) {
  if (!state->settings->output.forces) return true;
  Forces *forces = forces_create(state, error);
  const bool found = forces && forces_update(forces, error);
  if (found) {
    double *last = state->ledger.settling.force;
    const Load load = flow_load(state, scales, forces);
    *rate = force_distance(state, scales, load, (Point){{last[0], last[1], last[2]}}) / window;
    for (int d = 0; d < state->physics.dim; d++) last[d] = load.force.x[d];
  }
  forces_destroy(forces);
  return found;
}

/* The time for which a rate will last. A fast decay may hide a slow one, so that is at least the
 * flow's own time and the run's age. A rate that does not fall may be noise. */
static double time_to_go(double decay_rate, double least) {
  const double most = 100 * least;
  return decay_rate > 1 / most ? fmax(1 / decay_rate, least) : most;
}

bool sample_settling(State *state, Error *error) {
  const Ledger *ledger = &state->ledger;
  Settling *last = &state->ledger.settling;
  const double elapsed = ledger->time - ledger->start_time, window = elapsed - last->elapsed;
  if (isnan(state->settings->time.steady) || elapsed < AGEING * last->elapsed) return true;
  /* A flow that dies away is measured against what it has been. */
  FlowScales scales = flow_scales(state, state->previous);
  for (int k = 0; k < MAX_FIELDS; k++)
    scales.variation[k] = last->variation[k] = fmax(last->variation[k], scales.variation[k]);
  double of_force = 0;
  if (!follow_force(state, &scales, window, &of_force, error)) return false;
  const bool is_first = last->elapsed == 0;
  const double rate = fmin(
      fmax(field_distance(state, &scales) / ledger->step_size, is_first ? 0 : of_force), UNKNOWN);
  const double time =
      time_to_go(log(last->rate / rate) / window, fmax(flow_time(state, &scales), elapsed));
  last->distance = is_first ? UNKNOWN : rate == 0 ? 0 : fmin(rate * time, UNKNOWN);
  last->rate = rate;
  last->elapsed = elapsed;
  return true;
}

bool has_settled(const State *state) {
  const Settling *last = &state->ledger.settling;
  return last->elapsed > 0 && last->distance < steady_distance(state->settings->time.steady);
}
