#include "linear/graph.h"

static int row_length(const Graph *graph, int row) {
  return graph->start[row + 1] - graph->start[row];
}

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
      for (; at > siblings && row_length(graph, list[at - 1]) > row_length(graph, row); at--)
        list[at] = list[at - 1];
      list[at] = row;
    }
  return count;
}

void graph_order(const Graph *graph, int *order, int *rank) {
  enum { TRIES = 3 }; /* each starts where the last ended, and so nearer to the graph's periphery */
  for (int row = 0; row < graph->rows; row++) rank[row] = 0;
  for (int row = 0, listed = 0; row < graph->rows; row++) {
    if (rank[row] > 0) continue;
    int count = 0;
    for (int k = 0; k < TRIES; k++)
      count = list_outwards(graph, k == 0 ? row : order[listed + count - 1], &order[listed], rank);
    listed += count;
  }
  for (int k = 0; k < graph->rows; k++) rank[order[k]] = graph->rows - 1 - k;
  for (int row = 0; row < graph->rows; row++) order[rank[row]] = row;
}

int graph_colour(const Graph *graph, const uint64_t *banned, int *colour) {
  int changed = 0;
  for (int row = 0; row < graph->rows; row++) {
    uint64_t taken = banned ? banned[row] : 0;
    for (int e = graph->start[row]; e < graph->start[row + 1]; e++) {
      const int near = graph->column[e];
      for (int far = graph->start[near]; far < graph->start[near + 1]; far++)
        if (graph->column[far] < row) taken |= 1ULL << colour[graph->column[far]];
    }
    if (!(taken >> colour[row] & 1) || taken == UINT64_MAX) continue;
    colour[row] = __builtin_ctzll(~taken);
    changed++;
  }
  return changed;
}
