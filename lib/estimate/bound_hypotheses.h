/* What the proofs of the bounds need. */
#pragma once

#include "dg/state.h"

/* Why this case and mesh can have no bounds; NULL if they can. */
const char *unmet_hypothesis(const State *state);

/* A number that changes with any bit of these nodal values, but for a rare accident. */
double fingerprint(const State *state, const Vec *u);
