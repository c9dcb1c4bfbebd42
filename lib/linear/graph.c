#include "linear/graph.h"

#include <math.h>

/* Rows by a key, the least first; of equal ones, the lowest row. */
typedef struct {
  int count;
  int *row, *place; /* by place, and by row; a row that has left has place -1 */
  float *key;
} Heap;

static bool precedes(const Heap *heap, int a, int b) {
  return heap->key[a] < heap->key[b] || (heap->key[a] == heap->key[b] && a < b);
}

static void put(Heap *heap, int row, int place) {
  heap->row[place] = row;
  heap->place[row] = place;
}

/* After a change of its key. */
static void settle(Heap *heap, int row) {
  int at = heap->place[row];
  for (; at > 0 && precedes(heap, row, heap->row[(at - 1) / 2]); at = (at - 1) / 2)
    put(heap, heap->row[(at - 1) / 2], at);
  for (int child = 2 * at + 1; child < heap->count; at = child, child = 2 * at + 1) {
    if (child + 1 < heap->count && precedes(heap, heap->row[child + 1], heap->row[child])) child++;
    if (!precedes(heap, heap->row[child], row)) break;
    put(heap, heap->row[child], at);
  }
  put(heap, row, at);
}

static int take_least(Heap *heap) {
  const int least = heap->row[0], last = heap->row[--heap->count];
  put(heap, last, 0);
  settle(heap, last);
  heap->place[least] = -1;
  return least;
}

/* To eliminate row k joins each pair of the neighbours that are left. */
static float discarded_fill(const Graph *graph, const float *weight, const Heap *heap, int k) {
  float squares = 0;
  for (int a = graph->start[k] + 1; a < graph->start[k + 1]; a++) {
    if (heap->place[graph->column[a]] < 0) continue;
    const float inwards = weight[graph_entry(graph, graph->column[a], k)];
    for (int b = graph->start[k] + 1; b < graph->start[k + 1]; b++)
      if (b != a && heap->place[graph->column[b]] >= 0)
        squares += (inwards * weight[b]) * (inwards * weight[b]);
  }
  return isnan(squares) ? HUGE_VALF : squares;
}

bool graph_order(const Graph *graph, const float *weight, int *order, Error *error) {
  Pool pool = {0};
  Heap heap = {0, POOL_TAKE(&pool, int, graph->rows), POOL_TAKE(&pool, int, graph->rows),
               POOL_TAKE(&pool, float, graph->rows)};
  const bool good = pool_check(&pool, error);
  for (int row = 0; good && row < graph->rows; row++) {
    heap.key[row] = discarded_fill(graph, weight, &heap, row);
    put(&heap, row, heap.count++);
    settle(&heap, row);
  }
  for (int k = 0; heap.count > 0; k++) {
    order[k] = take_least(&heap);
    for (int e = graph->start[order[k]] + 1; e < graph->start[order[k] + 1]; e++) {
      const int row = graph->column[e];
      if (heap.place[row] < 0) continue;
      heap.key[row] = discarded_fill(graph, weight, &heap, row);
      settle(&heap, row);
    }
  }
  pool_release(&pool);
  return good;
}

int graph_colour(const Graph *graph, unsigned char *colour) {
  int colours = 0;
  for (int row = 0; row < graph->rows; row++) {
    bool taken[MOST_IN_ROW * MOST_IN_ROW] = {0};
    for (int e = graph->start[row]; e < graph->start[row + 1]; e++) {
      const int near = graph->column[e];
      for (int far = graph->start[near]; far < graph->start[near + 1]; far++)
        if (graph->column[far] < row) taken[colour[graph->column[far]]] = true;
    }
    for (colour[row] = 0; taken[colour[row]];) colour[row]++;
    if (colour[row] >= colours) colours = colour[row] + 1;
  }
  return colours;
}
