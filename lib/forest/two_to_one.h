/* The least changes of level that follow some flags and keep neighbours within one level. */
#pragma once

#include "forest/leaves.h"

/* Sets each cell's change, as a Flag. `change` is all KEEP, and has room for the ghosts.
 * Collective. */
void two_to_one_changes(const Mesh *mesh, const Flag *flags, int *change);
