/* Row k keeps D⁻¹ on its diagonal and D⁻¹ U to the right of it, so that a solve only multiplies. */
#include "linear/ilu.h"

#include <string.h>

#include "linear/block.h"

typedef struct FactorEntry {
  int row; /* of the matrix, whose number this column has */
  int block, level;
} FactorEntry;

enum { MOST_IN_FACTOR_ROW = 256 };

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

/* `spare` is the number of blocks that are left for fill. */
static void find_pattern(const Ilu *ilu, int k, int most_level, int *spare) {
  const Graph *graph = ilu->graph;
  const int row = ilu->order[k];
  Pattern pattern = {1, {{.row = row}}};
  for (int e = graph->start[row] + 1; e < graph->start[row + 1]; e++)
    insert(ilu, &pattern, (FactorEntry){.row = graph->column[e]});
  int at = 0;
  for (; pattern.entry[at].row != row; at++) {
    const int pivot = ilu->rank[pattern.entry[at].row];
    for (int e = ilu->diagonal[pivot] + 1; e < ilu->start[pivot + 1]; e++) {
      const int level = pattern.entry[at].level + ilu->entry[e].level + 1;
      if (level <= most_level && *spare > 0 && pattern.count < MOST_IN_FACTOR_ROW)
        *spare -= insert(ilu, &pattern, (FactorEntry){ilu->entry[e].row, .level = level});
    }
  }
  memcpy(&ilu->entry[ilu->start[k]], pattern.entry, pattern.count * sizeof(FactorEntry));
  ilu->diagonal[k] = ilu->start[k] + at;
  ilu->start[k + 1] = ilu->start[k] + pattern.count;
}

/* In the order in which a solve reads them, which makes it several times faster. */
static void number_blocks(const Ilu *ilu) {
  const int rows = ilu->graph->rows;
  for (int turn = 0, next = 0; turn < 2 * rows; turn++) {
    const int k = turn < rows ? turn : 2 * rows - 1 - turn;
    const int begin = turn < rows ? ilu->start[k] : ilu->diagonal[k] + 1;
    for (int e = begin; e < (turn < rows ? ilu->diagonal[k] + 1 : ilu->start[k + 1]); e++) {
      FactorEntry *entry = &ilu->entry[e];
      entry->block = next++;
      if (entry->level == 0)
        ilu->block_of_entry[graph_entry(ilu->graph, ilu->order[k], entry->row)] = entry->block;
    }
  }
}

bool ilu_create(Ilu *ilu, const Graph *graph, int largest_size, Fill fill, Pool *pool,
                Error *error) {
  const int rows = graph->rows, given = graph->start[rows];
  *ilu = (Ilu){.graph = graph,
               .size = largest_size,
               .block_of_entry = POOL_TAKE(pool, int, given),
               .order = POOL_TAKE(pool, int, rows),
               .rank = POOL_TAKE(pool, int, rows),
               .start = POOL_TAKE(pool, int, rows + 1),
               .diagonal = POOL_TAKE(pool, int, rows),
               .entry = POOL_TAKE(pool, FactorEntry, given + (size_t)fill.blocks_per_row * rows)};
  if (!pool_check(pool, error)) return false;
  graph_order(graph, ilu->order, ilu->rank);
  int spare = fill.blocks_per_row * rows;
  for (int k = 0; k < rows; k++) find_pattern(ilu, k, fill.level, &spare);
  number_blocks(ilu);
  const size_t floats = (size_t)ilu->start[rows] * largest_size * largest_size;
  ilu->blocks = POOL_RESERVE(pool, float, floats);
  return pool_check(pool, error);
}

static float *factor_block(const Ilu *ilu, int e) {
  return &ilu->blocks[(size_t)ilu->entry[e].block * ilu->size * ilu->size];
}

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
    for (int e = ilu->start[k]; e < ilu->start[k + 1]; e++)
      if (ilu->entry[e].level > 0) memset(factor_block(ilu, e), 0, area * sizeof(float));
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
