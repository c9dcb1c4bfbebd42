/* The jumps of a solution at its inner faces. Where the exact one is continuous, they fall at the
 * order of the error. */
#pragma once

#include "analysis/norms.h"

/* Of each quantity, as if each jump filled the cell beside it. The mesh is whole. */
Norms jump_norms(const State *state);
