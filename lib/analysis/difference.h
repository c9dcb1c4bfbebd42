/* A difference as a state of its own, to be saved, listed and plotted. */
#pragma once

#include "analysis/comparison.h"

/* A state at PHASE_DIFFERENCE, on the host's mesh, with the time and the model of the state that
 * is compared. The caller owns it. */
State *difference_create(const Comparison *comparison, Error *error);
