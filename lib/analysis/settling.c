#include "analysis/settling.h"

#include <string.h>

#include "analysis/distance.h"

/* Files hold finite numbers. */
static const double UNKNOWN = 1e300;

/* Takes in the force, and gives its change since the last sample. */
static bool follow_force(double last[MAX_DIM], State *state, const FlowScales *scales,
                         double *change, Error *error) {
  if (!state->settings->output.forces) return true;
  Load load;
  if (!flow_load(state, scales, &load, error)) return false;
  *change = force_distance(state, scales, load, (Point){{last[0], last[1], last[2]}});
  for (int d = 0; d < state->physics.dim; d++) last[d] = load.force.x[d];
  return true;
}

/* The time for which a rate will last. A fast decay may hide a slow one, so that is at least the
 * flow's own time and the run's age. A rate that does not fall may be noise. */
static double time_to_go(double decay_rate, double least) {
  const double most = 100 * least;
  return decay_rate > 1 / most ? fmax(1 / decay_rate, least) : most;
}

static double age_of(const State *state) { return state->time - state->start_time; }

/* A run can stop only at a marking of the model and of the mesh. */
static bool is_due(const Settling *last, const State *state, const Marks *marks) {
  const Case *settings = state->settings;
  const int every = settings->adapt.every;
  return last->u && age_of(state) >= (1 + SAMPLE_SPACING) * last->elapsed &&
         (every <= 0 || fmod(state->step, every) == 0) && estimate_is_due(state, marks) &&
         (settings->adapt.mesh == REFINE_NONE || mesh_marking_is_due(state));
}

bool sample_settling(Settling *last, State *state, const Marks *marks, Error *error) {
  if (!is_due(last, state, marks)) return true;
  const bool is_first = last->elapsed == 0;
  /* A flow that dies away is measured against what it has been. */
  FlowScales scales = flow_scales(state, is_first ? state->u : last->u);
  for (int k = 0; k < MAX_FIELDS; k++)
    scales.variation[k] = last->variation[k] = fmax(last->variation[k], scales.variation[k]);
  double of_force = 0;
  if (!follow_force(last->force, state, &scales, &of_force, error)) return false;
  const double age = age_of(state), window = age - last->elapsed;
  const double rate =
      is_first ? 0 : fmin(fmax(field_distance(state, &scales), of_force) / window, UNKNOWN);
  const double time =
      time_to_go(log(last->rate / rate) / window, fmax(flow_time(state, &scales), age));
  last->distance = is_first ? UNKNOWN : rate == 0 ? 0 : fmin(rate * time, UNKNOWN);
  last->rate = rate;
  last->elapsed = age;
  memcpy(last->u, state->u, state_nodal_size(state) * sizeof(Vec));
  return true;
}

bool still_drifts(const Settling *last, const State *state) {
  return last->distance >= steady_distance(state->settings->time.steady);
}

bool has_settled(const Settling *last, const State *state) {
  return last->elapsed == age_of(state) && age_of(state) > 0 && !still_drifts(last, state);
}
