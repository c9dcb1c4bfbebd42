/* The reconstructions as functions, one point at a time. The state is at STAGE_RECONSTRUCTED. */
#pragma once

#include "dg/evaluate.h"

/* v̂ and its gradient. */
PointState reconstruction_at(const State *state, int cell, Point reference);
