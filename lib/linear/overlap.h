/* Joins the parts of a graph that the ranks have, so that they overlap. */
#pragma once

#include "linear/graph.h"

/* Where a rank's rows lie in the whole. */
typedef struct {
  Ranks *ranks;
  const GlobalIndex *first; /* by rank, as in halo.h */
  const GlobalIndex *ghost; /* the number of each that its rows have as a column, ascending */
} GraphPlace;

typedef struct {
  int layers;    /* of ghosts: 1 or 2 */
  size_t widest; /* in bytes, of the items that will travel */
} Overlap;

/* Completes a graph that has only its own rows, with the halo and the rows of its ghosts. It does
 * nothing without ranks, and is collective. */
bool graph_connect(Graph *graph, GraphPlace place, Overlap overlap, Pool *pool, Error *error);
