#include "linear/graph.h"

/* Lists the rows that the first is connected with, breadth first, and of a row's neighbours the
 * shortest first. Gives them a new stamp, and returns their number. */
static int list_outwards(const Graph *graph, int first, int *list, int *stamp) {
  const int now = ++stamp[first];
  int count = 0;
  list[count++] = first;
  for (int k = 0; k < count; k++)
    for (int e = graph->start[list[k]], siblings = count; e < graph->start[list[k] + 1]; e++) {
      const int row = graph->column[e];
      if (stamp[row] == now) continue;
      stamp[row] = now;
      int at = count++;
      for (; at > siblings && graph_row_length(graph, list[at - 1]) > graph_row_length(graph, row);
           at--)
        list[at] = list[at - 1];
      list[at] = row;
    }
  return count;
}

void graph_order(const Graph *graph, int *order, int *rank) {
  enum { TRIES = 3 }; /* each starts where the last ended, and so nearer to the graph's periphery */
  for (int row = 0; row < graph->with_ghosts; row++) rank[row] = 0;
  for (int row = 0, listed = 0; row < graph->with_ghosts; row++) {
    if (rank[row] > 0) continue;
    int count = 0;
    for (int k = 0; k < TRIES; k++)
      count = list_outwards(graph, k == 0 ? row : order[listed + count - 1], &order[listed], rank);
    listed += count;
  }
  for (int k = 0; k < graph->with_ghosts; k++) rank[order[k]] = graph->with_ghosts - 1 - k;
  for (int row = 0; row < graph->with_ghosts; row++) order[rank[row]] = row;
}
