/* The balanced rule. It leaves out viscosity only as far as that loses much less dissipation than
 * the scheme adds of its own, and chooses when to estimate next. */
#include "adapt/balanced.h"
#include "adapt/halo.h"
#include "adapt/select.h"
#include "dg/data.h"
#include "time/step_limits.h"

/* Viscosity is beyond the mesh in a cell where it dissipates less than this share of what the
 * scheme does, as in a shock that is not resolved. */
static const double NEGLIGIBLE = 0.01;

/* A viscous cell stays so down to this share of the threshold. */
static const double HYSTERESIS = 0.25;

enum {
  SETTLING_STEPS = 8, /* in which a projection relaxes, and R_H overstates the scheme's error */
  INTERVALS = 8,      /* they are 1, 2, 4 and so on */
  LEAST_MARKINGS = 20 /* in a run, while some cells are simple */
};

_Static_assert(1 << (INTERVALS - 1) == LONGEST_INTERVAL, "the last is the longest");

/* In steps without viscosity: what an estimate with its marking costs. */
static const double ESTIMATE_COST = 3;

/* Diffusion also works on the neighbours of the viscous cells, and on the rest of their batches. */
static const double OVERHEAD = 1.25;

/* The last choice is kept unless another is cheaper by this factor. */
static const double INERTIA = 0.95;

/* Leaves the scores as they count, and returns their allowance. The lesser of the two rates is
 * summed so that a shock cannot hide a boundary layer; but at least a little of the shock's, or a
 * viscosity that is far too faint to matter would be kept wherever the flow is smooth. */
static double find_allowance(const Marker *marker) {
  const State *state = marker->state;
  score_switches(marker, false);
  Sum sum = {0};
  for (int b = 0; b < state->space->batches; b++) {
    const Vec *rates = marker_rates(marker, b);
    const Vec physical = rates[RATE_IF_SIMPLE] + rates[RATE_IF_SIMPLE_HEAT];
    sum_add(
        &sum, b,
        vec_where(space_real_lanes(state->space, b),
                  vec_clamp(physical, NEGLIGIBLE * rates[RATE_NUMERICAL], rates[RATE_NUMERICAL])));
    for (int p = 0; p < switch_count(marker); p++)
      scores_of(marker, p)[b] = vec_where(~vec_less(physical, NEGLIGIBLE * rates[RATE_NUMERICAL]),
                                          scores_of(marker, p)[b]);
  }
  double total = 0;
  sums_total(space_ranks(state->space), &sum, 1, &total);
  return state->settings->adapt.balance * total;
}

static bool holds_a_value(const Condition *condition, int processes) {
  return condition->hold[0] == HOLDS_ALL || condition->hold[processes - 1] == HOLDS_ALL;
}

/* Turns each score into 1 if its switch must be on, and else 0. */
static void find_seeds(const Marker *marker, double threshold) {
  const State *state = marker->state;
  const Space *space = state->space;
  for (int p = 0; p < switch_count(marker); p++) {
    Vec *score = scores_of(marker, p);
    for (int b = 0; b < space->batches; b++) {
      const Mask was_on = ~vec_less(state->last_model[p][b], vec_of(1));
      score[b] = vec_where(reaches(score[b], threshold) |
                               (was_on & reaches(score[b], HYSTERESIS * threshold)),
                           vec_of(1));
    }
    for (int b = space->inner_face_batches; b < space->face_batches; b++)
      if (holds_a_value(batch_condition(&marker->cfl.scheme->boundaries, b),
                        state->physics.process_count))
        for (int lane = 0; lane < LANES; lane++)
          set_cell_entry(space, score, 1, space_face(space, b, lane)->cell[MINUS], 0, 1);
  }
}

static bool is_seed(const void *score, const Space *space, int cell) {
  return cell_entry(space, score, 1, cell, 0) > 0;
}

static bool has_any_seed(const void *marker, const Space *space, int cell) {
  return is_seed(scores_of(marker, 0), space, cell) ||
         is_seed(scores_of(marker, switch_count(marker) - 1), space, cell);
}

/* For each interval, the share of the cells that its halo would make viscous. */
static void shares_by_interval(const Marker *marker, double longest, double share[INTERVALS]) {
  const Mesh *mesh = marker->state->mesh;
  const Spread *spread = &marker->spread;
  const double halo = marker->state->settings->adapt.halo, speed = marker->marks->front_speed;
  const double budget = isnan(halo) ? speed * longest : halo;
  spread_from(spread, has_any_seed, marker, budget);
  for (int k = 0; k < INTERVALS; k++) share[k] = 0;
  for (int cell = 0; cell < mesh->cell_count; cell++) {
    if (!spread_reached(spread, cell)) continue;
    const double arrival = isnan(halo) ? spread_arrival(spread, budget, cell) : 0;
    for (int k = 0; k < INTERVALS; k++) share[k] += arrival + TIE < speed * (1 << k);
  }
  ranks_add(mesh_ranks(mesh), share, INTERVALS);
  for (int k = 0; k < INTERVALS; k++) share[k] /= (double)mesh_cell_total(mesh);
}

/* Whether boundary data or a source may raise a new front before the longest interval is over. */
static bool is_forced(const Marker *marker, double step) {
  const double noticeable = 1e-6, time = marker->state->time;
  return formulas_use(&marker->state->settings->source, ON_SOLUTION) ||
         variation_within(&marker->data, time, time + LONGEST_INTERVAL * step) > noticeable;
}

/* The steps shrink when the mesh is refined. */
static double longest_interval(const Marker *marker, double step) {
  enum { LONGEST_IF_FORCED = 16 };
  const Case *settings = marker->state->settings;
  double longest = fmin(LONGEST_INTERVAL, settings->time.end / step / LEAST_MARKINGS);
  if (is_forced(marker, step)) longest = fmin(longest, LONGEST_IF_FORCED);
  if (settings->adapt.mesh != REFINE_NONE) longest = fmin(longest, mesh_interval(marker->state));
  return fmax(longest, 1);
}

/* A longer interval saves estimates, and needs a wider halo. Returns the cheapest, or 0 if the full
 * model is no dearer. */
static double cheapest_interval(const Marker *marker, double step) {
  const State *state = marker->state;
  const double longest = longest_interval(marker, step);
  double share[INTERVALS];
  shares_by_interval(marker, longest, share);
  const bool was_full = state_viscous_share(state) == 1;
  double best = 0, least = (1 + DIFFUSION_COST) * (was_full ? INERTIA : 1);
  for (int k = 0; k < INTERVALS && 1 << k <= longest; k++) {
    const double interval = 1 << k;
    const double cost = (1 + DIFFUSION_COST * OVERHEAD * share[k] + ESTIMATE_COST / interval) *
                        (!was_full && interval == marker->marks->estimate_interval ? INERTIA : 1);
    if (cost < least) {
      least = cost;
      best = interval;
    }
  }
  return best;
}

static void use_one_model(const Marker *marker, double interval) {
  state_set_model(marker->state, marker->state->physics.epsilon > 0);
  schedule_estimate(marker, interval);
}

void mark_model_balanced(const Marker *marker) {
  State *state = marker->state;
  const Case *settings = state->settings;
  const bool is_free = settings->adapt.every == EVERY_AS_NEEDED;
  if (state->physics.epsilon == 0 || settings->adapt.keeps_full_model) {
    use_one_model(marker, LONGEST_INTERVAL);
    return;
  }
  if (is_free && !state->is_steady && state->step < SETTLING_STEPS) {
    use_one_model(marker, SETTLING_STEPS - state->step);
    return;
  }
  const double allowance = find_allowance(marker);
  const double step = fmin(marker_step(marker), longest_free_step(settings));
  const bool halo_is_free = isnan(settings->adapt.halo);
  if (halo_is_free)
    cost_in_steps_of_a_front(marker, step);
  else
    cost_in_layers(marker);
  marker->marks->front_speed =
      halo_is_free && !is_forced(marker, step) ? next_front_speed(marker, allowance) : 1;
  list_scores(marker);
  find_seeds(marker, threshold_leaving(marker, allowance));
  const double interval = is_free ? cheapest_interval(marker, step) : settings->adapt.every;
  if (interval == 0) {
    use_one_model(marker, fmin(state->step, LONGEST_INTERVAL));
    return;
  }
  state_set_model(state, 0);
  for (int p = 0; p < switch_count(marker); p++) {
    spread_from(&marker->spread, is_seed, scores_of(marker, p),
                halo_is_free ? marker->marks->front_speed * interval : settings->adapt.halo);
    switch_on_reached(marker, p);
  }
  schedule_estimate(marker, interval);
}
