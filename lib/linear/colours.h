/* Colours of a graph's own rows such that no row, and no ghost's, has two of them alike, as far as
 * MOST_COLOURS allow. */
#pragma once

#include <stdint.h>

#include "linear/graph.h"

enum { MOST_COLOURS = 64 };

/* With few colours. */
bool graph_colour(const Graph *graph, int *colour, Error *error);

/* Changes colours until no row has one of those that `banned` has a bit for. Returns the number of
 * changes. */
int graph_recolour(const Graph *graph, const uint64_t *banned, int *colour);
