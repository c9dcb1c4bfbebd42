/* What is known of each stepper's longest accurate step, and when it is measured again. */
#pragma once

#include "case/variation.h"
#include "time/controller.h"

/* Before each step. Now and then it lets all steps be longer, until they are measured. */
void review_accuracy(Accuracy *accuracy, const State *state);

/* What was measured while the data was quiet says nothing of a step of this size if it now stirs.
 * Returns whether that was forgotten. */
bool review_for_new_data(Accuracy *accuracy, const State *state, const Variation *data,
                         double size);

/* Infinite if nothing is known; 0 if it is too early to measure. */
double accurate_step(const Accuracy *accuracy, const State *state, StepperKind kind);

/* Whether what was measured says too little about a step of this size. */
bool must_be_measured(const Accuracy *accuracy, StepperKind kind, double size);

/* The error of a step of this size has shown which is accurate. */
void note_measurement(Accuracy *accuracy, StepperKind kind, double size, double accurate);

/* After new measurements, for a step that its accuracy holds. If that has moved far from what it
 * was before the review, the flow changes quickly, and the next review comes soon. */
void note_held_step(Accuracy *accuracy, const State *state, double before, double now);

void forget_measurements(Accuracy *accuracy);
