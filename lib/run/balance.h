/* When to share the cells out afresh, as the viscous set moves from rank to rank. */
#pragma once

#include "dg/state.h"

typedef struct {
  double waited; /* by all for the busiest rank since the cells were last shared out, in steps */
} Balance;

/* Once the waiting has cost as much as moving the cells would. Call it before each step.
 * Collective. */
bool balance_is_due(Balance *balance, const State *state);
