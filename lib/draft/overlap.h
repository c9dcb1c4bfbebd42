/* Parts of a mesh that lie in or on one another without sharing their facets. */
#pragma once

#include "draft/facets.h"

/* Refuses those that overlap, and unnamed faces with cells behind them, where a solid mesh does not
 * conform. Call it before periodic facets are joined. */
bool overlap_check(const Facets *facets, Error *error);

/* Refuses two unnamed facets in one place: parts that were meant to touch, and would be walled off
 * from each other. */
bool check_shared_nodes(const Facets *facets, Error *error);
