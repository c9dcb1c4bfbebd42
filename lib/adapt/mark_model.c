/* Marks the model. A switch is one process in one cell or, unless heat is switched apart, all the
 * processes there. */
#include "adapt/mark.h"
#include "adapt/select.h"

static int switch_count(const Marker *marker) {
  return state_switches_heat_apart(marker->state) ? MAX_PROCESSES : 1;
}

static Vec *scores_of(const Marker *marker, int index) {
  return &marker->score[(size_t)index * marker->state->space->batches];
}

/* Scores each switch by the rate at which E_M would grow if it were off. With `discretisation`,
 * the switches of a cell share its rate of E_D in proportion. */
static void score(const Marker *marker, bool discretisation) {
  const State *state = marker->state;
  for (int b = 0; b < state->space->batches; b++) {
    const Vec *rates = &state->rates[(size_t)b * RATE_COUNT];
    const Vec both = rates[RATE_IF_SIMPLE] + rates[RATE_IF_SIMPLE_HEAT];
    const Vec extra = discretisation ? rates[RATE_DISC] : vec_of(0);
    if (switch_count(marker) == 1)
      marker->score[b] = both + extra;
    else
      for (int p = 0; p < switch_count(marker); p++)
        scores_of(marker, p)[b] = rates[RATE_IF_SIMPLE + p] * (1 + vec_ratio(extra, both));
  }
}

static Mask reaches(Vec score, double threshold) {
  return vec_positive(score) & ~vec_less(score, vec_of(threshold));
}

typedef struct {
  const Vec *score;
  double threshold;
} Loudness;

static bool is_loud(const void *context, int cell) {
  const Loudness *loudness = context;
  const double score = cell_entry(loudness->score, 1, cell, 0);
  return score > 0 && score >= loudness->threshold;
}

/* Sets the spread's costs for the halo, and returns its budget: in layers of cells if the case
 * gives them, and else in the steps that pass without an estimate. */
static double halo_budget(const Marker *marker) {
  const Case *settings = marker->state->settings;
  if (isnan(settings->adapt.halo)) {
    if (settings->adapt.every > 1) marker_cost_in_steps(marker);
    return settings->adapt.every - 1;
  }
  for (int cell = 0; cell < marker->state->mesh->cell_count; cell++) marker->spread.cost[cell] = 1;
  return settings->adapt.halo;
}

/* Turns on the switches whose score reaches the threshold, and those in their halo. */
static void switch_on(const Marker *marker, double threshold) {
  const State *state = marker->state;
  const double budget = halo_budget(marker);
  for (int p = 0; p < switch_count(marker); p++) {
    Vec *model = state->model[p];
    for (int b = 0; b < state->space->batches; b++)
      model[b] = vec_select(reaches(scores_of(marker, p)[b], threshold), vec_of(1), model[b]);
    if (budget <= 0) continue;
    spread_from(&marker->spread, is_loud, &(Loudness){scores_of(marker, p), threshold}, budget);
    for (int cell = 0; cell < state->mesh->cell_count; cell++)
      if (spread_reached(&marker->spread, cell)) set_cell_entry(state->space, model, 1, cell, 0, 1);
  }
}

/* The least score among the fewest switches that carry `fraction` of the total. */
static double bulk_threshold(const Marker *marker, double fraction) {
  int count = 0;
  double total = 0;
  for (int p = 0; p < switch_count(marker); p++)
    for (int cell = 0; cell < marker->state->mesh->owned_count; cell++)
      total += marker->candidates[count++] = cell_entry(scores_of(marker, p), 1, cell, 0);
  return quiet_threshold(marker->candidates, count, (1 - fraction) * total);
}

/* Algorithm 1. Once E_M + E_D has passed tol, the cells that carry most of their growth get the
 * full model. Any other keeps it while its own E_M is large for its size, which only a gas's can
 * be. */
static void mark_bulk(const Marker *marker) {
  State *state = marker->state;
  const Case *settings = state->settings;
  const bool acts = state->ledger.e_model + state->ledger.e_disc > settings->adapt.tol;
  score(marker, true);
  const double threshold = acts ? bulk_threshold(marker, settings->adapt.fraction) : HUGE_VAL;
  const Scales scales = state_scales(state);
  const double per_size = settings->adapt.tol_coarsen * settings->adapt.tol * scales.viscosity /
                          state->physics.epsilon * scales.speed /
                          pow(scales.length, state->mesh->dim + 1);
  for (int b = 0; b < state->space->batches; b++) {
    const Vec own = state->rates[(size_t)b * RATE_COUNT + RATE_MODEL];
    const Mask stays = state->physics.equations->gas
                           ? vec_less(per_size * space_cell_sizes(state->space, b), own)
                           : (Mask){0};
    for (int p = 0; p < switch_count(marker); p++)
      state->model[p][b] = vec_where(stays, state->last_model[p][b]);
  }
  switch_on(marker, threshold);
}

/* Algorithm 2. Between its two thresholds a cell keeps the model that it had. */
static void mark_maximum(const Marker *marker) {
  State *state = marker->state;
  score(marker, false);
  const double largest =
      (1 - TIE) * reduce_max(marker->score, switch_count(marker) * state->space->batches, 1);
  for (int p = 0; p < switch_count(marker); p++)
    for (int b = 0; b < state->space->batches; b++) {
      const Vec own = scores_of(marker, p)[b];
      const Mask stays = reaches(own, state->settings->adapt.tol_coarsen * largest);
      state->model[p][b] = vec_where(stays, state->last_model[p][b]);
    }
  switch_on(marker, state->settings->adapt.tol * largest);
}

void mark_model(const Marker *marker) {
  State *state = marker->state;
  const Marking rule = state->settings->adapt.model;
  if (rule == MARK_FIXED) return;
  if (rule == MARK_FULL || rule == MARK_SIMPLE || state->physics.epsilon == 0) {
    state_set_model(state, rule == MARK_FULL ? 1 : 0);
    return;
  }
  if (rule == MARK_BULK)
    mark_bulk(marker);
  else
    mark_maximum(marker);
  for (int p = switch_count(marker); p < MAX_PROCESSES; p++)
    for (int b = 0; b < state->space->batches; b++) state->model[p][b] = state->model[0][b];
}
