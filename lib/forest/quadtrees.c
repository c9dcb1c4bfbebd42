#include <p4est_extended.h>
#include <p4est_io.h>

#include "forest/trees_of_p4est.h"

const Trees QUADTREES = {change_trees, partition_trees};
