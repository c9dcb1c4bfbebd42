/* The partition of quadrilaterals and of hexahedra, which p4est makes. */
#pragma once

#include "forest/leaves.h"

/* As `partition`. Sets `first` by rank, and then the number of leaves. */
typedef bool Partitioner(Leaves leaves, const int *weight, GlobalIndex *first, Vicinity *vicinity,
                         Pool *pool, Error *error);

Partitioner partition_quadtrees, partition_octrees;
