/* Time steps, with the model as it is. */
#pragma once

#include "scheme/scheme.h"
#include "time/controller.h"
#include "time/pairing.h"

typedef struct Stepper Stepper;

/* Borrows the scheme and the controller. The arena is the scheme's, with two more arrays: one of
 * face values, and one that serves for those or for nodal values. */
Stepper *stepper_create(Scheme *scheme, Controller *controller, Arena arena, Error *error);
void stepper_destroy(Stepper *stepper);

/* One step that does not pass `until` or the next landing of the schedule. With a positivity
 * limiter, or with a source or data that changes, a step that fails is taken again at half the
 * size. If it fails for good, the state is the one from before, without its previous level.
 * Collective. */
bool stepper_step(Stepper *stepper, double until, Error *error);

typedef struct {
  StepperKind kind;
  double evaluations;     /* of convection, as a mean over the cells */
  const Pairing *pairing; /* its plan, if it was paired */
} StepWork;

StepWork stepper_last_work(const Stepper *stepper);
