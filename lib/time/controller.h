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

/* The solution in the middle of the last step. Only an implicit one keeps it. */
typedef struct {
  bool is_kept;
  Vec *u;
} StepMiddle;

/* What is known of the steppers' errors. All are numbers, as a file stores them. */
typedef struct {
  double step[STEPPER_AUTO];     /* the longest of each that is accurate; 0 if nothing is known */
  double measured[STEPPER_AUTO]; /* the step whose error showed that, since the last review; or 0 */
  double next_review, review_interval; /* in steps */
  double review_time;                  /* of the last */
} Accuracy;

typedef struct {
  double retries;      /* steps that failed and were taken again at half the size */
  double viscous_time; /* the integral of the viscous share over time */
  double last_stepper; /* its StepperKind, plus 1; or 0 */
  Accuracy accuracy;
  double implicit_loss;  /* the work that implicit has lately cost more than another would have */
  double implicit_retry; /* the step before which auto does not try it again */
  double produced_entropy, largest_entropy; /* see entropy.h */
  StepMean mean;
  StepMiddle middle;
} Controller;

static inline bool was_taken_by(const Controller *controller, StepperKind kind) {
  return controller->last_stepper == kind + 1;
}

static inline bool implicit_is_postponed(const Controller *controller, const State *state) {
  return state->settings->scheme.stepper == STEPPER_AUTO &&
         state->step < controller->implicit_retry;
}

static inline void forget_last_step(Controller *controller) {
  controller->mean.is_kept = controller->middle.is_kept = false;
}

static inline bool controller_allocate(Controller *controller, State *state, Error *error) {
  controller->mean =
      (StepMean){.diffused = POOL_RESERVE(&state->arrays, Vec, state_nodal_size(state)),
                 .lanes = POOL_TAKE(&state->arrays, LaneSet, state->space->batches)};
  /* No step keeps both. */
  controller->middle = (StepMiddle){.u = controller->mean.diffused};
  return pool_check(&state->arrays, error);
}
