#include <p4est_to_p8est.h>
#include <p8est_extended.h>
#include <p8est_io.h>

#include "forest/trees_of_p4est.h"

const Trees OCTREES = {change_trees, partition_trees};
