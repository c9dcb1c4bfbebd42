/* What the choice and the checks of the steps carry from one step to the next. */
#pragma once

#include "state/state.h"

/* The diffused variables, averaged as the last step weighed them, so that their σ̂ is the flux which
 * it applied. Only the stiff steppers keep them, and only in the lanes that diffusion touched. */
typedef struct {
  bool is_kept;
  Vec *diffused;
  LaneSet *lanes;
} StepMean;

typedef struct {
  double retries;      /* steps that failed and were taken again at half the size */
  double viscous_time; /* the integral of the viscous share over time */
  double second_order_step, stiff_step;     /* see time_error.h */
  double produced_entropy, largest_entropy; /* see entropy.h */
  StepMean mean;
} Controller;

static inline bool step_mean_allocate(StepMean *mean, State *state, Error *error) {
  *mean = (StepMean){.diffused = POOL_RESERVE(&state->arrays, Vec, state_nodal_size(state)),
                     .lanes = POOL_TAKE(&state->arrays, LaneSet, state->space->batches)};
  return pool_check(&state->arrays, error);
}
