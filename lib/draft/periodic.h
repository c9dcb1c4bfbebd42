/* Outer facets that lie on one another, after an isometry or as they are. */
#pragma once

#include "draft/facets.h"

/* Makes partners of the facets of each periodic pair of boundaries. The points of the second are
 * moved to where the isometry puts those of the first, since files round their coordinates. */
bool periodic_join(Facets *facets, Error *error);

/* Refuses two unnamed facets in one place: parts that were meant to touch, and would be walled off
 * from each other. */
bool check_shared_nodes(const Facets *facets, Error *error);
