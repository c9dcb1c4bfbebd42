/* Groups the rows of a graph, so that each group can be one row of a coarser one. */
#pragma once

#include "base/point.h"
#include "linear/overlap.h"

typedef struct {
  Graph graph;         /* of the groups */
  int *group;          /* of each column of the finer one */
  int *start, *member; /* group g has the rows from member[start[g]] up to member[start[g + 1]] */
  Point *centre;       /* of each group */
} Aggregation;

/* Pairs each row with its nearest free neighbour, and then the pairs, `passes` times in all. So
 * thin cells are stacked before they are joined end to end. No group spans two ranks.
 * Collective. */
bool aggregation_create(Aggregation *aggregation, const Graph *fine, const Point *centre,
                        int passes, Overlap overlap, Pool *pool, Error *error);
