/* Volumes that lie in or on one another without sharing their faces. */
#pragma once

#include "draft/facets.h"

/* Refuses those that overlap, and unnamed faces with cells behind them, where the mesh does not
 * conform. Call it before periodic faces are joined. */
bool overlap_check_solid(const Facets *facets, Error *error);
