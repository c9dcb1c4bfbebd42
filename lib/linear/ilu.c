/* Row k keeps D⁻¹ on its diagonal and D⁻¹ U to the right of it, so that a solve only multiplies. */
#include "linear/ilu.h"

#include <math.h>
#include <string.h>

#include "base/vec.h"
#include "linear/block.h"

typedef struct FactorEntry {
  int row; /* of the matrix, whose number this column has */
  int block, level;
} FactorEntry;

/* Into a row that has `count` entries so far, in the order of elimination. Returns the new count.
 */
static int insert(const Ilu *ilu, FactorEntry *row, int count, FactorEntry entry) {
  int at = 0;
  while (at < count && ilu->rank[row[at].row] < ilu->rank[entry.row]) at++;
  if (at < count && row[at].row == entry.row) {
    if (entry.level < row[at].level) row[at].level = entry.level;
    return count;
  }
  memmove(&row[at + 1], &row[at], (count - at) * sizeof entry);
  row[at] = entry;
  return count + 1;
}

static void find_pattern(const Ilu *ilu, int k, int most_level) {
  const Graph *graph = ilu->matrix->graph;
  const int row = ilu->order[k];
  FactorEntry *own = &ilu->entry[ilu->start[k]];
  int count = 0, at = 0;
  for (int e = graph->start[row]; e < graph->start[row + 1]; e++)
    count = insert(ilu, own, count, (FactorEntry){.row = graph->column[e]});
  for (; own[at].row != row; at++) {
    const int pivot = ilu->rank[own[at].row];
    for (int e = ilu->diagonal[pivot] + 1; e < ilu->start[pivot + 1]; e++) {
      const int level = own[at].level + ilu->entry[e].level + 1;
      if (level <= most_level)
        count = insert(ilu, own, count, (FactorEntry){ilu->entry[e].row, .level = level});
    }
  }
  ilu->diagonal[k] = ilu->start[k] + at;
  ilu->start[k + 1] = ilu->start[k] + count;
}

/* The entries move to a larger array whenever a full row might not fit. */
static bool find_patterns(Ilu *ilu, int most_level, Pool *pool, Error *error) {
  const int rows = ilu->matrix->graph->with_ghosts;
  size_t room = 0;
  for (int k = 0; k < rows; k++) {
    if ((size_t)ilu->start[k] + rows > room) {
      room = 2 * (room + graph_entries(ilu->matrix->graph));
      FactorEntry *larger = POOL_RESERVE(pool, FactorEntry, room);
      if (!pool_check(pool, error)) return false;
      ilu->entry = k > 0 ? memcpy(larger, ilu->entry, ilu->start[k] * sizeof *larger) : larger;
    }
    find_pattern(ilu, k, most_level);
  }
  return true;
}

/* A row lies in the front after the last of those that it needs. */
static bool find_fronts(Ilu *ilu, Pool *pool, Error *error) {
  const int rows = ilu->matrix->graph->with_ghosts;
  int *front = POOL_TAKE(pool, int, rows), *start = POOL_TAKE(pool, int, rows + 2), count = 0;
  if (!pool_check(pool, error)) return false;
  for (int k = 0; k < rows; k++) {
    for (int e = ilu->start[k]; e < ilu->diagonal[k]; e++) {
      const int needed = front[ilu->rank[ilu->entry[e].row]];
      if (needed >= front[k]) front[k] = needed + 1;
    }
    if (front[k] >= count) count = front[k] + 1;
    start[front[k] + 2]++;
  }
  for (int f = 2; f <= count; f++) start[f] += start[f - 1];
  for (int k = 0; k < rows; k++) ilu->turn[start[front[k] + 1]++] = k;
  ilu->fronts = (Fronts){count, start};
  return true;
}

/* In the order in which a solve reads them, which makes it several times faster. */
static void number_blocks(const Ilu *ilu) {
  const Fronts fronts = ilu->fronts;
  int next = 0;
  for (int t = 0; t < fronts.start[fronts.count]; t++)
    for (int k = ilu->turn[t], e = ilu->start[k]; e <= ilu->diagonal[k]; e++)
      ilu->entry[e].block = next++;
  for (int f = fronts.count - 1; f >= 0; f--)
    for (int t = fronts.start[f]; t < fronts.start[f + 1]; t++)
      for (int k = ilu->turn[t], e = ilu->diagonal[k] + 1; e < ilu->start[k + 1]; e++)
        ilu->entry[e].block = next++;
}

bool ilu_create(Ilu *ilu, const Matrix *matrix, int fill_level, Pool *pool, Error *error) {
  const size_t rows = matrix->graph->with_ghosts, size = matrix->size;
  *ilu = (Ilu){.matrix = matrix,
               .order = POOL_TAKE(pool, int, rows),
               .rank = POOL_TAKE(pool, int, rows),
               .start = POOL_TAKE(pool, int, rows + 1),
               .diagonal = POOL_TAKE(pool, int, rows),
               .turn = POOL_TAKE(pool, int, rows),
               .work = POOL_RESERVE(pool, float, rows *size)};
  if (!pool_check(pool, error)) return false;
  graph_order(matrix->graph, ilu->order, ilu->rank);
  if (!find_patterns(ilu, fill_level, pool, error) || !find_fronts(ilu, pool, error)) return false;
  number_blocks(ilu);
  ilu->blocks = POOL_RESERVE(pool, float, ilu->start[rows] * size * size);
  return pool_check(pool, error);
}

static float *factor_block(const Ilu *ilu, int e) {
  return &ilu->blocks[(size_t)ilu->entry[e].block * ilu->matrix->size * ilu->matrix->size];
}

typedef struct {
  const Ilu *ilu;
  const float *shift;
} Elimination;

static void load_row(const Elimination *elimination, int k) {
  const Ilu *ilu = elimination->ilu;
  const Matrix *matrix = ilu->matrix;
  const int size = matrix->size, row = ilu->order[k];
  const size_t bytes = sizeof(float) * size * size;
  for (int e = ilu->start[k]; e < ilu->start[k + 1]; e++)
    if (ilu->entry[e].level > 0)
      memset(factor_block(ilu, e), 0, bytes);
    else
      memcpy(factor_block(ilu, e),
             matrix_block(matrix, graph_entry(matrix->graph, row, ilu->entry[e].row)), bytes);
  float *diagonal = factor_block(ilu, ilu->diagonal[k]);
  for (int c = 0; c < size; c++) diagonal[c * (size + 1)] += elimination->shift[row];
}

/* Takes from row k the multiple of an earlier row that clears its entry `left`. */
static void eliminate(const Ilu *ilu, int k, int left) {
  const int pivot = ilu->rank[ilu->entry[left].row], size = ilu->matrix->size;
  for (int e = ilu->diagonal[pivot] + 1; e < ilu->start[pivot + 1]; e++)
    for (int own = left + 1; own < ilu->start[k + 1]; own++)
      if (ilu->entry[own].row == ilu->entry[e].row)
        block_subtract(size, factor_block(ilu, left), factor_block(ilu, e), size,
                       factor_block(ilu, own));
}

/* A singular block is marked with a NaN. */
static void factorise_rows(const void *arguments, int begin, int end) {
  const Ilu *ilu = ((const Elimination *)arguments)->ilu;
  const int size = ilu->matrix->size, area = size * size;
  for (int t = begin; t < end; t++) {
    const int k = ilu->turn[t];
    load_row(arguments, k);
    for (int e = ilu->start[k]; e < ilu->diagonal[k]; e++) {
      flush_tiny(factor_block(ilu, e), area);
      eliminate(ilu, k, e);
    }
    float *inverse = factor_block(ilu, ilu->diagonal[k]);
    if (!block_invert(size, inverse)) inverse[0] = NAN;
    flush_tiny(inverse, area);
    for (int e = ilu->diagonal[k] + 1; e < ilu->start[k + 1]; e++) {
      block_multiply_in_place(size, inverse, factor_block(ilu, e));
      flush_tiny(factor_block(ilu, e), area);
    }
  }
}

bool ilu_factorise(const Ilu *ilu, const float *shift) {
  const int size = ilu->matrix->size;
  parallel_fronts((Task){factorise_rows, &(Elimination){ilu, shift}, size * block_row_work(size)},
                  ilu->fronts, FIRST_TO_LAST);
  for (int k = 0; k < ilu->matrix->graph->with_ghosts; k++)
    if (!isfinite(*factor_block(ilu, ilu->diagonal[k]))) return false;
  return true;
}

enum { AHEAD = 3 }; /* in turns */

typedef struct {
  const Ilu *ilu;
  const float *b;
  float *x;
} Solve;

static void subtract_entries(const Ilu *ilu, int begin, int end, float *from) {
  const int size = ilu->matrix->size;
  for (int e = begin; e < end; e++)
    block_subtract(size, factor_block(ilu, e), &ilu->work[(size_t)ilu->entry[e].row * size], 1,
                   from);
  flush_tiny(from, size);
}

/* The vectors' rows lie all over. */
static void prefetch_row(const Ilu *ilu, const float *vector, int turn) {
  enum { FLOATS_PER_LINE = CACHE_LINE / sizeof(float) };
  if (turn >= ilu->matrix->graph->with_ghosts) return;
  const size_t size = ilu->matrix->size, row = ilu->order[ilu->turn[turn]];
  for (size_t c = 0; c < size; c += FLOATS_PER_LINE) {
    __builtin_prefetch(&ilu->work[row * size + c]);
    if (row < (size_t)ilu->matrix->graph->rows) __builtin_prefetch(&vector[row * size + c]);
  }
}

static void solve_lower(const void *arguments, int begin, int end) {
  const Solve *solve = arguments;
  const Ilu *ilu = solve->ilu;
  const size_t size = ilu->matrix->size;
  for (int t = begin; t < end; t++) {
    const int k = ilu->turn[t];
    prefetch_row(ilu, solve->b, t + AHEAD);
    float rest[MAX_BLOCK_SIZE];
    memcpy(rest, &solve->b[ilu->order[k] * size], size * sizeof(float));
    subtract_entries(ilu, ilu->start[k], ilu->diagonal[k], rest);
    block_multiply((int)size, factor_block(ilu, ilu->diagonal[k]), rest, 1,
                   &ilu->work[ilu->order[k] * size]);
  }
}

static void solve_upper(const void *arguments, int begin, int end) {
  const Solve *solve = arguments;
  const Ilu *ilu = solve->ilu;
  const size_t size = ilu->matrix->size;
  for (int t = begin; t < end; t++) {
    const int k = ilu->turn[t], row = ilu->order[k];
    prefetch_row(ilu, solve->x, t + AHEAD);
    float *own = &ilu->work[row * size];
    subtract_entries(ilu, ilu->diagonal[k] + 1, ilu->start[k + 1], own);
    if (row >= ilu->matrix->graph->rows) continue;
    for (size_t c = 0; c < size; c++) solve->x[row * size + c] += own[c];
  }
}

static void substitute(Solve solve) {
  const int work = block_row_work(solve.ilu->matrix->size);
  parallel_fronts((Task){solve_lower, &solve, work}, solve.ilu->fronts, FIRST_TO_LAST);
  parallel_fronts((Task){solve_upper, &solve, work}, solve.ilu->fronts, LAST_TO_FIRST);
}

void ilu_correct(const Ilu *ilu, const float *b, float *x) {
  const Graph *graph = ilu->matrix->graph;
  const size_t bytes = ilu->matrix->size * sizeof(float);
  if (graph->halo.items > 0) {
    b = memcpy(ilu->work, b, graph->rows * bytes);
    halo_update(&graph->halo, ilu->work, bytes);
  }
  substitute((Solve){ilu, b, x});
}
