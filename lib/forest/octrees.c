#include <p4est_to_p8est.h>
#include <p8est_extended.h>
#include <p8est_io.h>

#include "forest/trees_of_p4est.h"

bool partition_octrees(Leaves leaves, const int *weight, GlobalIndex *first, Vicinity *vicinity,
                       Pool *pool, Error *error) {
  return partition_trees(leaves, weight, first, vicinity, pool, error);
}
