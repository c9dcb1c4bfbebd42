/* The bounds that the maximum principle puts on a scalar law, step by step. */
#pragma once

#include "scheme/scheme.h"

/* What the stages of a step have met on this rank. */
typedef struct {
  double size, end_time;
  Range boundary, source;
} StepData;

/* Widens the state's amplitude and range, once state->u is the step's result. Collective. */
void advance_data_range(const Scheme *scheme, StepData step);
