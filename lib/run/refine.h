/* The mesh that a state's flags ask for. Both functions are collective. */
#pragma once

#include "space/state.h"

bool refinement_is_flagged(const State *state);

/* It is whole, and the caller owns it. Refuses one that the memory would not hold. */
Mesh *refined_mesh(const State *state, Error *error);
