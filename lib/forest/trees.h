/* The ranks' leaves as p4est's forest. */
#pragma once

#include <p4est.h>

#include "forest/leaves.h"

/* Collective; all ranks agree on an error. */
p4est_t *trees_create(Leaves leaves, Error *error);
void trees_destroy(p4est_t *forest);

Leaf leaf_of_quadrant(int root, const p4est_quadrant_t *quadrant);
