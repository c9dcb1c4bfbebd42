/* Shares the leaves of a forest out among ranks. */
#pragma once

#include "forest/leaves.h"

/* As mesh_partition says. Replaces the leaves by those that are now this rank's, and gives their
 * vicinity. Both lie in the pool. Collective, but the ranks must then agree on an error. */
bool partition(Leaves *leaves, const int *weight, Vicinity *vicinity, Pool *pool, Error *error);
