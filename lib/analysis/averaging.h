/* Averages over time, from output.average_from on: for each listed quantity, the mean and the
 * variance about it at each node. Each is a polynomial in a cell. */
#pragma once

#include "state/state.h"

typedef struct {
  Vec *values; /* [cell batch][quantity][Statistic][node]; NULL unless the case asks for them */
  double span; /* of the time that they cover, up to now; with 0 they hold nothing */
} Averages;

typedef enum { STATISTIC_MEAN, STATISTIC_VARIANCE, STATISTIC_COUNT } Statistic;

static inline bool case_asks_for_averages(const Case *settings) {
  return !isnan(settings->output.average_from);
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

/* Adds the step that has just led from `previous`, at the time `since`, to `u`. */
void averages_add_step(Averages *averages, const State *state, double since);
