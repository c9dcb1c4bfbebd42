/* What the proofs of the bounds need. */
#pragma once

#include "state/state.h"

/* Why this case and mesh can have no bounds; NULL if they can. */
const char *unmet_hypothesis(const State *state);
