/* When a run needs another mesh: for its flags, or to share the cells out afresh as the viscous set
 * moves from rank to rank; and when it needs other batches. No result depends on the last two. */
#pragma once

#include "simulation/simulation.h"
#include "time/stepper.h"

/* It starts zeroed. */
typedef struct {
  double diffusions; /* of one variable, for each stage of convection in the recent steps */
  double waited; /* by all for the busiest rank since the cells were last shared out, in steps */
  double idled;  /* likewise in lanes without work, since the batches were formed */
  int regroupings;
} Workload;

/* Notes the work of a step. */
void workload_note(Workload *workload, double stages, double diffusions);

/* Of a viscous cell, over that of a simple one. Collective. */
double viscous_cell_cost(const Workload *workload, const State *state);

/* Once the waiting has cost as much as moving the cells would. Call it before each step.
 * Collective. */
bool repartition_is_due(Workload *workload, const State *state);

/* The same for the batches, by the work of the last step. */
bool regrouping_is_due(Workload *workload, const Scheme *scheme, StepWork work);

/* Collective. */
bool refinement_is_flagged(const Simulation *simulation);

typedef enum { AS_FLAGGED, AS_IT_IS } Remeshing;

/* What mesh_adapt makes of its mesh. Refuses one that the memory cannot hold. Collective. */
Mesh *next_mesh(const Simulation *simulation, Remeshing remeshing, Error *error);
