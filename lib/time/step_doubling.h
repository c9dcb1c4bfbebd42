/* Measures the error of any stepper, by a step against two of half its size. */
#pragma once

#include "time/trial_step.h"

/* The longest step of this trial's stepper whose error is allowed, over the next `steps`. It leaves
 * state->u as it was, but neither its previous level nor its check and traces. Collective. */
double measure_accurate_step(Stepping *stepping, TrialStep trial, double steps);
