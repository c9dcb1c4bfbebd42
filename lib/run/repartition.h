/* What the cells cost, and when to share them out afresh as the viscous set moves from rank to
 * rank. No result depends on it. */
#pragma once

#include "state/state.h"

/* It starts zeroed. */
typedef struct {
  double diffusions; /* of one variable, for each stage of convection in the recent steps */
  double waited; /* by all for the busiest rank since the cells were last shared out, in steps */
} Workload;

/* Notes the work of a step. */
void workload_note(Workload *workload, int stages, double diffusions);

/* Of a viscous cell, over that of a simple one. Collective. */
double viscous_cell_cost(const Workload *workload, const State *state);

/* Once the waiting has cost as much as moving the cells would. Call it before each step.
 * Collective. */
bool repartition_is_due(Workload *workload, const State *state);
