/* The changes of the leaves that ranks share. p4est makes those of quadrilaterals and of hexahedra.
 * It knows nothing of intervals, which have their own. All is collective, and lies in the pool; the
 * ranks must then agree on an error. */
#pragma once

#include "forest/leaves.h"

typedef struct {
  /* As leaves_change. */
  bool (*change)(const Mesh *mesh, const int *change, Leaves *leaves, Pool *pool, Error *error);
  /* As mesh_partition says. Sets `first` by rank, and then the number of leaves. */
  bool (*partition)(Leaves leaves, const int *weight, GlobalIndex *first, Vicinity *vicinity,
                    Pool *pool, Error *error);
} Trees;

extern const Trees INTERVALS, QUADTREES, OCTREES;
