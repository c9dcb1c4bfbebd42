/* v̂ at the vertices of a whole 2D mesh. Marking needs none of them, and they follow from the
 * solution and its face states, so they are found only for those who expand v̂. */
#pragma once

#include "space/state.h"

/* Sets state->corners from state->u and state->faces.state. */
void reconstruct_corners(const State *state);
