/* What a marking leaves for those that follow it, beside the model; and when one is due. */
#pragma once

#include "state/state.h"

typedef struct {
  Vec *flags;                              /* by cell batch: a Flag of forest/leaves.h */
  double next_estimate, estimate_interval; /* in steps, if the markings choose them */
  double front_speed;                      /* see halo.h; 0 before the first is found */
  double stride;                           /* the state's, at the last marking */
} Marks;

/* Whether an estimate now counts in the sums, and a marking acts. They always do, unless the
 * markings choose when. Then they also do before each change of the mesh, and at each landing, so
 * that the states which a run keeps have their indicators. */
bool estimate_is_due(const State *state, const Marks *marks);

/* adapt.mesh_every; but its default counts usual steps. */
int mesh_interval(const State *state);

/* At the first estimate on or after each multiple of that, if the mesh adapts. */
bool mesh_marking_is_due(const State *state);

/* adapt.tol, or its default for the equations and the rule. */
double marking_tol(const State *state);
