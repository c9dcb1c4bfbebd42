/* The size of the implicit stepper's steps, and whether auto keeps it. */
#pragma once

#include "time/step_limits.h"
#include "time/trial_step.h"

/* The next step. Collective, as are the next two. */
StepChoice implicit_choice(const Stepping *stepping, const Limits *limits);

/* For auto, against the cost of the best other stepper; see StepChoice. */
bool implicit_is_cheaper(const Stepping *stepping, double rivals_cost);

/* For the embedded estimate of a step from state->u. */
double allowed_implicit_error(const Stepping *stepping, double size);

/* Sets the accurate step by a trial's error, and fails the trial if that is too large. Under auto
 * it also books its work against the rival's. */
void judge_implicit_step(Controller *controller, const State *state, StepChoice choice,
                         TrialStep *trial);

/* Keeps auto from it, for many times the work that it has lost. */
void postpone_implicit(Controller *controller, const State *state);
