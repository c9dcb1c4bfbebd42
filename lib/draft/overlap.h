/* Surfaces that lie over one another without sharing an edge. */
#pragma once

#include "draft/facets.h"

/* Refuses them. Call it before periodic edges are joined. */
bool overlap_check(const Facets *facets, Error *error);
