/* Where a state keeps its averages over time: for each listed quantity, the mean and the variance
 * about it at each node, as [cell batch][quantity][Statistic][node]. Each is a polynomial in a
 * cell. */
#pragma once

#include "state/state.h"

typedef enum { STATISTIC_MEAN, STATISTIC_VARIANCE, STATISTIC_COUNT } Statistic;

static inline bool case_asks_for_averages(const Case *settings) {
  return !isnan(settings->output.average_from);
}

/* Whether the array holds anything yet. */
static inline bool state_has_averages(const State *state) {
  return state->averages && state->ledger.averaged_time > 0 && state_holds(state, PHASE_SOLUTION);
}

static inline int listed_before(const Physics *physics, int quantity) {
  int count = 0;
  for (int q = 0; q < quantity; q++) count += quantity_is_listed(physics, q);
  return count;
}

static inline int average_components(const State *state) {
  return STATISTIC_COUNT * listed_before(&state->physics, state->physics.quantity_count);
}

static inline int average_component(const State *state, Statistic statistic, int quantity) {
  return STATISTIC_COUNT * listed_before(&state->physics, quantity) + (int)statistic;
}

/* Vecs per batch. */
static inline int average_width(const State *state) {
  return average_components(state) * state->space->nodes;
}
