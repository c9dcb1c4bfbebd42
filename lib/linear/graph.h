/* The pattern of a sparse matrix whose structure is symmetric. */
#pragma once

#include <stdint.h>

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

/* Greedy distance-2 colouring. Changes colours until no row has two columns alike, as far as
 * MOST_COLOURS allow, and returns the number of changes. Start from all 0. `banned` has a bit for
 * each colour that a column must not have, or is NULL. */
enum { MOST_COLOURS = 64 };
int graph_colour(const Graph *graph, const uint64_t *banned, int *colour);

/* The reverse Cuthill-McKee order, and each row's place in it. With fill it needs far fewer
 * iterations than an order that follows the sizes of the entries. */
void graph_order(const Graph *graph, int *order, int *rank);
