/* Widens a set of cells by what a front crosses until it is next looked at. */
#pragma once

#include "space/space.h"

typedef struct {
  const Space *space;
  double *cost; /* by cell: what it takes to cross it; the caller sets it */
  double *left; /* by cell: what is left on leaving it; -infinity if it is not reached */
  int *queue;
  bool *queued;
} Spread;

bool spread_create(Spread *spread, const Space *space, Pool *pool, Error *error);

typedef bool IsSeed(const void *context, const Space *space, int cell);

/* A front leaves each seed with the budget, and enters a neighbour while any of it is left.
 * Collective. */
void spread_from(const Spread *spread, IsSeed *is_seed, const void *context, double budget);

/* Likewise, with each cell's own budget in `left`. */
void spread_onwards(const Spread *spread);

static inline bool spread_reached(const Spread *spread, int cell) {
  return spread->left[cell] > -HUGE_VAL;
}
