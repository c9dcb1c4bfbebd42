/* The pattern of a sparse matrix whose structure is symmetric. */
#pragma once

#include "base/pool.h"

/* Row i has the entries from start[i] up to start[i + 1], and the first is on the diagonal. */
typedef struct {
  int rows;
  int *start, *column;
} Graph;

/* The entry in a column of a row, or -1. */
static inline int graph_entry(const Graph *graph, int row, int column) {
  for (int e = graph->start[row]; e < graph->start[row + 1]; e++)
    if (graph->column[e] == column) return e;
  return -1;
}

/* Colours the columns so that no row has two alike, and returns the number of colours. Rows have at
 * most MOST_IN_ROW entries. */
enum { MOST_IN_ROW = 9 };
int graph_colour(const Graph *graph, unsigned char *colour);

/* An order of elimination that discards little fill: greedily, by Persson and Peraire's estimate,
 * from the size of each entry over that of the diagonal in its row. It follows the flow where
 * convection dominates, and the thin direction of stretched cells where diffusion does. */
bool graph_order(const Graph *graph, const float *weight, int *order, Error *error);
