/* The stages of a paired step; see members.h. It is a step of ssp3, whose first stage gives Euler's
 * predictor. The longer members take their early stages after that, and have weights of their own
 * in the last two. */
#pragma once

#include "time/pairing.h"

typedef struct {
  Scheme *scheme;
  const Pairing *pairing;
  double size;
  Vec *euler; /* room for nodal values */
  CellWeights weights[MEMBER_KINDS];
  MixedStage mixed;
} PairedStep;

/* While state->u is the predictor, with its traces. Gives the evaluation of an early stage, and
 * completes the values that it reads. The region must last as long. */
Evaluation paired_early_stage(PairedStep *step, int stage, Region *region);

/* After the early stages: completes the values for the next. */
void paired_end_early_stages(const PairedStep *step);

/* The weights with which the rates of a stage make the next, or the result. */
const MixedStage *paired_weights(PairedStep *step, int stage);
