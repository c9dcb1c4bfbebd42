/* Recursive bisection. Each part is cut where that parts the fewest neighbours, so the sizes and
 * shapes of the cells do not matter, and a structured grid falls into blocks of 4 by 2, or of 2 by
 * 2 by 2. The order is the same on every vector width: a narrower batch is a part of such a block.
 */
#include "draft/order.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "base/vec.h"

/* A cut is a line or a surface of constant x, y, z or depth: the number of cells to the nearest
 * boundary. The last follows the thin layers on a curved wall. */
enum { AXIS_X, AXIS_Y, AXIS_Z, AXIS_DEPTH, AXES };

/* A part is one range of positions, which holds the same cells on every axis. */
typedef struct {
  const Facets *facets;
  int count;
  int *cell[AXES];     /* by position */
  int *position[AXES]; /* by cell */
  int *spare;
} Sorter;

typedef struct {
  int axis, size; /* of the first half */
  int parted;     /* pairs of neighbours */
} Cut;

typedef struct {
  double major, minor, last;
  int cell;
} SortKey;

/* A plane mesh has no z. */
static int next_axis(const Sorter *sorter, int axis) {
  return axis == AXIS_Y && !sorter->facets->draft->is_solid ? AXIS_DEPTH : axis + 1;
}

static int neighbour(const Sorter *sorter, int cell, int k) {
  const int partner = sorter->facets->partner[sorter->facets->each * cell + k];
  return partner == NONE ? NONE : partner / sorter->facets->each;
}

static void measure_depths(const Sorter *sorter, int *depth) {
  int *queue = sorter->spare, length = 0;
  for (int cell = 0; cell < sorter->count; cell++) {
    for (int k = 0; k < sorter->facets->each; k++)
      depth[cell] |= neighbour(sorter, cell, k) == NONE;
    if (depth[cell]) queue[length++] = cell;
  }
  for (int head = 0; head < length; head++)
    for (int k = 0; k < sorter->facets->each; k++) {
      const int next = neighbour(sorter, queue[head], k);
      if (next == NONE || depth[next]) continue;
      depth[next] = depth[queue[head]] + 1;
      queue[length++] = next;
    }
}

static int by_key(const void *first, const void *second) {
  const SortKey *a = first, *b = second;
  if (a->major != b->major) return a->major < b->major ? -1 : 1;
  if (a->minor != b->minor) return a->minor < b->minor ? -1 : 1;
  if (a->last != b->last) return a->last < b->last ? -1 : 1;
  return a->cell - b->cell;
}

static void sort_along(Sorter *sorter, int axis, const int *depth, SortKey *key) {
  const Facets *facets = sorter->facets;
  for (int cell = 0; cell < sorter->count; cell++) {
    const int first = facets->each * cell, opposite = first + (facets->draft->is_solid ? 1 : 2);
    const Point centre =
        point_between(facet_middle(facets, first), facet_middle(facets, opposite), 0.5);
    key[cell] = (SortKey){.major = axis == AXIS_DEPTH ? depth[cell] : centre.x[axis],
                          .minor = centre.x[axis == AXIS_X ? AXIS_Y : AXIS_X],
                          .last = centre.x[axis == AXIS_Z ? AXIS_Y : AXIS_Z],
                          .cell = cell};
  }
  qsort(key, sorter->count, sizeof *key, by_key);
  for (int p = 0; p < sorter->count; p++) {
    sorter->cell[axis][p] = key[p].cell;
    sorter->position[axis][key[p].cell] = p;
  }
}

/* Of two equal cuts, the one whose first half can be halved more often leaves fewer ragged ends. */
static bool is_better(Cut cut, Cut best) {
  if (cut.parted != best.parted) return cut.parted < best.parted;
  return cut.axis == best.axis && (cut.size & -cut.size) > (best.size & -best.size);
}

/* Tries each whole number of blocks in the middle third of a part. */
static Cut improve_cut(const Sorter *sorter, int axis, int start, int end, Cut best) {
  const int least = (end - start) / 3, most = (int)fmax(2 * least + 1, MOST_LANES);
  Cut cut = {.axis = axis};
  for (int p = start; p < start + most; p++) {
    for (int k = 0; k < sorter->facets->each; k++) {
      const int other = neighbour(sorter, sorter->cell[axis][p], k);
      const int q = other == NONE ? end : sorter->position[axis][other];
      cut.parted += (q > p && q < end) - (q < p && q >= start);
    }
    cut.size++;
    if (cut.size % MOST_LANES == 0 && cut.size >= least && is_better(cut, best)) best = cut;
  }
  return best;
}

/* Moves the first half to the front on another axis, and keeps the order within each half. */
static void follow_cut(Sorter *sorter, int axis, int start, int end, Cut cut) {
  int next[2] = {start, start + cut.size};
  for (int p = start; p < end; p++) {
    const int cell = sorter->cell[axis][p];
    const int to = next[sorter->position[cut.axis][cell] >= start + cut.size]++;
    sorter->spare[to] = cell;
    sorter->position[axis][cell] = to;
  }
  memcpy(sorter->cell[axis] + start, sorter->spare + start, (end - start) * sizeof(int));
}

static void bisect(Sorter *sorter, int start, int end) {
  if (end - start <= MOST_LANES) return;
  Cut cut = {.size = MOST_LANES, .parted = INT_MAX};
  for (int axis = 0; axis < AXES; axis = next_axis(sorter, axis))
    cut = improve_cut(sorter, axis, start, end, cut);
  for (int axis = 0; axis < AXES; axis = next_axis(sorter, axis))
    if (axis != cut.axis) follow_cut(sorter, axis, start, end, cut);
  bisect(sorter, start, start + cut.size);
  bisect(sorter, start + cut.size, end);
}

bool order_cells(const Facets *facets, int *order, Error *error) {
  const int count = facets->draft->element_count;
  Pool scratch = {0};
  Sorter sorter = {.facets = facets, .count = count, .spare = POOL_TAKE(&scratch, int, count)};
  for (int axis = 0; axis < AXES; axis = next_axis(&sorter, axis)) {
    sorter.cell[axis] = axis == AXIS_Y ? order : POOL_TAKE(&scratch, int, count);
    sorter.position[axis] = POOL_TAKE(&scratch, int, count);
  }
  int *depth = POOL_TAKE(&scratch, int, count);
  SortKey *key = POOL_TAKE(&scratch, SortKey, count);
  const bool ready = pool_check(&scratch, error);
  if (ready) {
    measure_depths(&sorter, depth);
    for (int axis = 0; axis < AXES; axis = next_axis(&sorter, axis))
      sort_along(&sorter, axis, depth, key);
    bisect(&sorter, 0, count);
  }
  pool_release(&scratch);
  return ready;
}
