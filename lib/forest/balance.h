/* The least changes of level that follow some flags and leave a mesh balanced. */
#pragma once

#include "forest/leaves.h"

/* Sets each cell's change, as a Flag. `change` is all KEEP, and has room for the ghosts.
 * Collective. */
void balance_flags(const Mesh *mesh, const Flag *flags, int *change);
