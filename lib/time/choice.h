/* The choice of the next step: its stepper and its size. It rests on counted work, never on a
 * clock.
 */
#pragma once

#include "case/variation.h"
#include "time/step_limits.h"
#include "time/trial_step.h"

/* From the last check, the boundary data, the viscous set and the troubled cells as they are, and
 * from what the controller knows. Collective. */
StepChoice choose_step(Stepping *stepping, const Variation *data);
