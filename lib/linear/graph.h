/* The pattern of a sparse matrix whose structure is symmetric, or a rank's part of one. */
#pragma once

#include "linear/halo.h"

/* Row i has the entries from start[i] up to start[i + 1], and the first is on the diagonal. After a
 * rank's own rows come the ghosts that are columns of those, and then perhaps the ghosts' own
 * neighbours. A ghost's row has the entries whose columns are known here; see overlap.h. */
typedef struct {
  int rows, columns, with_ghosts; /* each count includes those before */
  int *start, *column;
  Halo halo;
  int rounds;          /* the length of the longest row on any rank */
  int *sent, *arrives; /* [round][item of the halo]: the entries that travel, for halo_move */
} Graph;

static inline int graph_row_length(const Graph *graph, int row) {
  return graph->start[row + 1] - graph->start[row];
}

/* The entry in a column of a row, or -1. */
static inline int graph_entry(const Graph *graph, int row, int column) {
  for (int e = graph->start[row]; e < graph->start[row + 1]; e++)
    if (graph->column[e] == column) return e;
  return -1;
}

static inline int graph_entries(const Graph *graph) { return graph->start[graph->with_ghosts]; }

/* The reverse Cuthill-McKee order of the rows and ghosts, and each one's place in it. */
void graph_order(const Graph *graph, int *order, int *rank);
