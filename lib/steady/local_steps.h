/* What makes the steady equations dimensionless, and alike in small cells and large ones. */
#pragma once

#include "scheme/scheme.h"

typedef struct {
  double unit[MAX_FIELDS];
  Vec *step; /* by cell batch: a stable explicit step, for each cell on its own */
} LocalSteps;

/* For state->u and polynomials of a degree. A scalar law's range is widened to that of its data,
 * as a step in time would. Collective. */
void local_steps_find(LocalSteps *local, const Scheme *scheme, int degree);
