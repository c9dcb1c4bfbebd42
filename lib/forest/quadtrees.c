#include <p4est_extended.h>
#include <p4est_io.h>

#include "forest/trees_of_p4est.h"

bool partition_quadtrees(Leaves leaves, const int *weight, GlobalIndex *first, Vicinity *vicinity,
                         Pool *pool, Error *error) {
  return partition_trees(leaves, weight, first, vicinity, pool, error);
}
