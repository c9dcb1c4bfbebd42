/* Periodic boundaries: by direction, by name, or as a mesh file links them. */
#pragma once

#include "draft/facets.h"

/* Makes partners of the facets of each periodic pair of boundaries. The points of the second are
 * moved to where the isometry puts those of the first, since files round their coordinates. */
bool periodic_join(Facets *facets, Error *error);
