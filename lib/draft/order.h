/* The order of the cells. Consecutive cells form a vector batch, which is the faster the fewer
 * other batches hold its neighbours. */
#pragma once

#include "draft/facets.h"

/* Fills `order` with the draft's elements, along a space-filling curve. Takes n log n time. */
bool order_cells(const Facets *facets, int *order, Error *error);
