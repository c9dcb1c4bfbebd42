/* Row k keeps D⁻¹ on its diagonal and D⁻¹ U to the right of it, so that a solve only multiplies. */
#include "linear/ilu.h"

#include <stdlib.h>
#include <string.h>

#include "linear/block.h"

typedef struct FactorEntry {
  int row; /* of the matrix, whose number this column has */
  int block, level;
} FactorEntry;

enum { MOST_IN_FACTOR_ROW = 256 };

bool ilu_create(Ilu *ilu, const Graph *graph, int largest_size, Fill fill, Pool *pool,
                Error *error) {
  const int rows = graph->rows, most = graph->start[rows] + fill.blocks_per_row * rows;
  *ilu = (Ilu){.graph = graph,
               .size = largest_size,
               .blocks = POOL_RESERVE(pool, float, (size_t)most *largest_size *largest_size),
               .most_blocks = most,
               .fill_level = fill.level,
               .order = POOL_TAKE(pool, int, rows),
               .rank = POOL_TAKE(pool, int, rows),
               .start = POOL_TAKE(pool, int, rows + 1),
               .diagonal = POOL_TAKE(pool, int, rows),
               .entry = POOL_TAKE(pool, FactorEntry, most),
               .source = POOL_TAKE(pool, int, most),
               .weight = POOL_TAKE(pool, float, graph->start[rows])};
  return pool_check(pool, error);
}

static void weigh_entries(const Ilu *ilu) {
  const Graph *graph = ilu->graph;
  for (int row = 0; row < graph->rows; row++) {
    const float diagonal = block_norm(ilu->size, ilu_block(ilu, graph->start[row]));
    for (int e = graph->start[row] + 1; e < graph->start[row + 1]; e++)
      ilu->weight[e] = block_norm(ilu->size, ilu_block(ilu, e)) / diagonal;
  }
}

/* A row of the factors while its pattern is found, in the order of elimination. */
typedef struct {
  int count;
  FactorEntry entry[MOST_IN_FACTOR_ROW];
} Pattern;

/* Returns whether the entry is new. */
static bool insert(const Ilu *ilu, Pattern *pattern, FactorEntry entry) {
  int at = 0;
  while (at < pattern->count && ilu->rank[pattern->entry[at].row] < ilu->rank[entry.row]) at++;
  FactorEntry *place = &pattern->entry[at];
  if (at < pattern->count && place->row == entry.row) {
    if (entry.level < place->level) place->level = entry.level;
    return false;
  }
  memmove(place + 1, place, (pattern->count++ - at) * sizeof entry);
  *place = entry;
  return true;
}

static void find_pattern(const Ilu *ilu, int k, int *blocks) {
  const Graph *graph = ilu->graph;
  const int row = ilu->order[k];
  Pattern pattern;
  pattern.count = 0;
  for (int e = graph->start[row]; e < graph->start[row + 1]; e++)
    insert(ilu, &pattern, (FactorEntry){graph->column[e], e, 0});
  int at = 0;
  for (; pattern.entry[at].row != row; at++) {
    const int pivot = ilu->rank[pattern.entry[at].row];
    for (int e = ilu->diagonal[pivot] + 1; e < ilu->start[pivot + 1]; e++) {
      const int level = pattern.entry[at].level + ilu->entry[e].level + 1;
      if (level <= ilu->fill_level && *blocks < ilu->most_blocks &&
          pattern.count < MOST_IN_FACTOR_ROW)
        *blocks += insert(ilu, &pattern, (FactorEntry){ilu->entry[e].row, *blocks, level});
    }
  }
  memcpy(&ilu->entry[ilu->start[k]], pattern.entry, pattern.count * sizeof(FactorEntry));
  ilu->diagonal[k] = ilu->start[k] + at;
  ilu->start[k + 1] = ilu->start[k] + pattern.count;
}

/* Numbers the blocks in the order in which a solve reads them, which makes it several times faster.
 * `source` gets the number that each had. */
static void renumber_blocks(const Ilu *ilu, int *source) {
  const int rows = ilu->graph->rows;
  for (int turn = 0, next = 0; turn < 2 * rows; turn++) {
    const int k = turn < rows ? turn : 2 * rows - 1 - turn;
    const int begin = turn < rows ? ilu->start[k] : ilu->diagonal[k] + 1;
    for (int e = begin; e < (turn < rows ? ilu->diagonal[k] + 1 : ilu->start[k + 1]); e++) {
      source[next] = ilu->entry[e].block;
      ilu->entry[e].block = next++;
    }
  }
}

/* Follows each cycle of the permutation. */
static void move_blocks(const Ilu *ilu, int *source) {
  const int rows = ilu->graph->rows, given = ilu->graph->start[rows];
  const size_t bytes = sizeof(float) * ilu->size * ilu->size;
  float first[MAX_BLOCK_SIZE * MAX_BLOCK_SIZE];
  for (int start = 0; start < ilu->start[rows]; start++) {
    if (source[start] >= 0) memcpy(first, ilu_block(ilu, start), bytes);
    for (int at = start, from; (from = source[at]) >= 0; at = from) {
      if (from >= given)
        memset(ilu_block(ilu, at), 0, bytes);
      else
        memcpy(ilu_block(ilu, at), from == start ? first : ilu_block(ilu, from), bytes);
      source[at] = -1;
    }
  }
}

bool ilu_analyse(Ilu *ilu, Error *error) {
  const Graph *graph = ilu->graph;
  weigh_entries(ilu);
  if (!graph_order(graph, ilu->weight, ilu->order, error)) return false;
  for (int k = 0; k < graph->rows; k++) ilu->rank[ilu->order[k]] = k;
  int blocks = graph->start[graph->rows];
  for (int k = 0; k < graph->rows; k++) find_pattern(ilu, k, &blocks);
  renumber_blocks(ilu, ilu->source);
  move_blocks(ilu, ilu->source);
  return true;
}

static float *factor_block(const Ilu *ilu, int e) { return ilu_block(ilu, ilu->entry[e].block); }

/* Takes from row k the multiple of an earlier row that clears its entry `left`. */
static void eliminate(const Ilu *ilu, int k, int left) {
  const int pivot = ilu->rank[ilu->entry[left].row];
  for (int e = ilu->diagonal[pivot] + 1; e < ilu->start[pivot + 1]; e++)
    for (int own = left + 1; own < ilu->start[k + 1]; own++)
      if (ilu->entry[own].row == ilu->entry[e].row)
        block_subtract(ilu->size, factor_block(ilu, left), factor_block(ilu, e), ilu->size,
                       factor_block(ilu, own));
}

bool ilu_factorise(const Ilu *ilu) {
  const int size = ilu->size, area = size * size, rows = ilu->graph->rows;
  for (int k = 0; k < rows; k++) {
    for (int e = ilu->start[k]; e < ilu->diagonal[k]; e++) {
      flush_tiny(factor_block(ilu, e), area);
      eliminate(ilu, k, e);
    }
    float *inverse = factor_block(ilu, ilu->diagonal[k]), upper[MAX_BLOCK_SIZE * MAX_BLOCK_SIZE];
    if (!block_invert(size, inverse)) return false;
    flush_tiny(inverse, area);
    for (int e = ilu->diagonal[k] + 1; e < ilu->start[k + 1]; e++) {
      memcpy(upper, factor_block(ilu, e), area * sizeof(float));
      block_multiply(size, inverse, upper, size, factor_block(ilu, e));
      flush_tiny(factor_block(ilu, e), area);
    }
  }
  return true;
}

static void subtract_entries(const Ilu *ilu, int begin, int end, const float *x, float *from) {
  for (int e = begin; e < end; e++)
    block_subtract(ilu->size, factor_block(ilu, e), &x[(size_t)ilu->entry[e].row * ilu->size], 1,
                   from);
  flush_tiny(from, ilu->size);
}

void ilu_solve(const Ilu *ilu, const float *b, float *x) {
  const size_t size = ilu->size;
  for (int k = 0; k < ilu->graph->rows; k++) {
    float rest[MAX_BLOCK_SIZE];
    memcpy(rest, &b[ilu->order[k] * size], size * sizeof(float));
    subtract_entries(ilu, ilu->start[k], ilu->diagonal[k], x, rest);
    block_multiply(ilu->size, factor_block(ilu, ilu->diagonal[k]), rest, 1,
                   &x[ilu->order[k] * size]);
  }
  for (int k = ilu->graph->rows - 1; k >= 0; k--)
    subtract_entries(ilu, ilu->diagonal[k] + 1, ilu->start[k + 1], x, &x[ilu->order[k] * size]);
}
