/* Marks the model: the rules with a tolerance, and what follows any rule. */
#include "adapt/balanced.h"
#include "adapt/mark.h"
#include "adapt/select.h"
#include "adapt/switches.h"

typedef struct {
  const Vec *score;
  double value;
} Threshold;

static bool is_large(const void *context, const Space *space, int cell) {
  const Threshold *limit = context;
  const double score = cell_entry(space, limit->score, 1, cell, 0);
  return score > 0 && score >= limit->value;
}

/* The default halo when every step is estimated. Only a budget needs one, for it must predict the
 * next step's rates. A system's shock reaches a cell further in each stage of a step. A scalar
 * law's cell at the edge of the set can have a small rate while it is on and a large one once it is
 * off, most of all with long steps; one layer cures that, and is used while the run has spent more
 * than its share. */
static int guarding_layers(const Marker *marker) {
  enum { STAGES = 3 };
  const State *state = marker->state;
  const Case *settings = state->settings;
  if (settings->adapt.model != MARK_BUDGET) return 0;
  if (!state->physics.equations->has_square_entropy) return STAGES;
  const double elapsed =
      (state->time - state->start_time) / (settings->time.end - state->start_time);
  return marker->indicators->model_dropped > elapsed * marking_tol(state) ? 1 : 0;
}

/* Sets the spread's costs for the halo, and returns its budget: in the steps that pass without an
 * estimate, or in layers of cells if the case gives them or no step does. */
static double halo_budget(const Marker *marker) {
  const Case *settings = marker->state->settings;
  const double unwatched = settings->adapt.every - 1 / state_stride(marker->state);
  if (isnan(settings->adapt.halo) && unwatched > 0) {
    marker_cost_in_steps(marker);
    return unwatched;
  }
  const double layers =
      isnan(settings->adapt.halo) ? guarding_layers(marker) : settings->adapt.halo;
  if (layers > 0) cost_in_layers(marker);
  return layers;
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
    spread_from(&marker->spread, is_large, &(Threshold){scores_of(marker, p), threshold}, budget);
    switch_on_reached(marker, p);
  }
}

/* A cell on a ramp does not stay on its own account. */
static Vec stayed(const State *state, int process, int batch, Mask stays) {
  return vec_where(stays & ~vec_less(state->last_model[process][batch], vec_of(1)), vec_of(1));
}

/* Algorithm 1. Once E_M + E_D has passed tol, the cells that carry most of their growth get the
 * full model. Any other keeps it while its own E_M is large for its size, which only a gas's can
 * be. */
static void mark_bulk(const Marker *marker) {
  State *state = marker->state;
  const Case *settings = state->settings;
  const bool acts =
      state->is_steady || marker->indicators->model + marker->indicators->disc > marking_tol(state);
  score_switches(marker, true);
  const double threshold =
      acts ? threshold_leaving(marker, (1 - settings->adapt.fraction) * list_scores(marker))
           : HUGE_VAL;
  const Scales scales = state_flow_scales(state);
  const double per_size = settings->adapt.tol_coarsen * marking_tol(state) * scales.viscosity /
                          state->physics.epsilon * scales.speed /
                          pow(scales.length, state->mesh->dim + 1);
  for (int b = 0; b < state->space->batches; b++) {
    const Vec own = marker_rates(marker, b)[RATE_MODEL];
    const Mask stays = !state->physics.equations->has_square_entropy
                           ? vec_less(per_size * space_cell_sizes(state->space, b), own)
                           : (Mask){0};
    for (int p = 0; p < switch_count(marker); p++) state->model[p][b] = stayed(state, p, b, stays);
  }
  switch_on(marker, threshold);
}

/* Algorithm 2. Between its two thresholds a cell keeps the model that it had. */
static void mark_maximum(const Marker *marker) {
  State *state = marker->state;
  score_switches(marker, false);
  const double largest = (1 - TIE) * reduce_max(mesh_ranks(state->mesh), marker->score,
                                                switch_count(marker) * state->space->batches, 1);
  for (int p = 0; p < switch_count(marker); p++)
    for (int b = 0; b < state->space->batches; b++) {
      const Vec own = scores_of(marker, p)[b];
      const Mask stays = reaches(own, state->settings->adapt.tol_coarsen * largest);
      state->model[p][b] = stayed(state, p, b, stays);
    }
  switch_on(marker, marking_tol(state) * largest);
}

/* Leaves simple the switches with the smallest rates, as far as those fit the rate that spends the
 * budget by the end. What is saved early is not spent late, or the last snapshot would be the
 * worst. */
static void mark_budget(const Marker *marker) {
  const double margin = 0.95; /* for rates that grow between two estimates */
  State *state = marker->state;
  const double budget = margin * marking_tol(state), end = state->settings->time.end;
  double allowance = budget / (end - state->start_time);
  if (state->time < end)
    allowance = fmin(allowance, (budget - marker->indicators->model_dropped) / (end - state->time));
  score_switches(marker, false);
  list_scores(marker);
  state_set_model(state, 0);
  switch_on(marker, threshold_leaving(marker, fmax(allowance, 0)));
}

static bool is_on(const void *model, const Space *space, int cell) {
  return cell_entry(space, model, 1, cell, 0) == 1;
}

/* A jump in ε̂ is a source of waves. */
static void add_ramp(const Marker *marker) {
  const State *state = marker->state;
  const int layers = state->settings->adapt.ramp;
  cost_in_layers(marker);
  for (int p = 0; p < switch_count(marker); p++) {
    spread_from(&marker->spread, is_on, state->model[p], layers);
    for (int cell = 0; cell < state->mesh->cell_count; cell++)
      if (spread_reached(&marker->spread, cell))
        set_cell_entry(state->space, state->model[p], 1, cell, 0,
                       (marker->spread.left[cell] + 1) / (layers + 1.0));
  }
}

void mark_model(const Marker *marker) {
  State *state = marker->state;
  const Marking rule = state->settings->adapt.model;
  if (rule == MARK_FIXED || !estimate_is_due(state, marker->marks)) return;
  marker->marks->stride = state_stride(state);
  if (!marking_adapts(rule) || (state->physics.epsilon == 0 && rule != MARK_BALANCED)) {
    schedule_estimate(marker, LONGEST_INTERVAL);
    state_set_model(state, rule == MARK_FULL ? 1 : 0);
    return;
  }
  if (rule == MARK_BALANCED)
    mark_model_balanced(marker);
  else if (rule == MARK_BULK)
    mark_bulk(marker);
  else if (rule == MARK_MAXIMUM)
    mark_maximum(marker);
  else
    mark_budget(marker);
  switch_on_heated_cells(state);
  if (state->settings->adapt.ramp > 0) add_ramp(marker);
  for (int p = switch_count(marker); p < MAX_PROCESSES; p++)
    for (int b = 0; b < state->space->batches; b++) state->model[p][b] = state->model[0][b];
}
