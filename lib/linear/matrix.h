/* A sparse matrix of dense blocks, in single precision. Vectors hold one block row after another.
 */
#pragma once

#include "linear/graph.h"

typedef struct {
  const Graph *graph; /* borrowed */
  int size;           /* of a block, which the caller may lower */
  float *blocks;      /* by entry of the graph */
} Matrix;

bool matrix_create(Matrix *matrix, const Graph *graph, int largest_size, Pool *pool, Error *error);

static inline float *matrix_block(const Matrix *matrix, int entry) {
  return &matrix->blocks[(size_t)entry * matrix->size * matrix->size];
}

/* Fills the ghosts' rows, once the caller has filled the others. Collective. */
void matrix_share(const Matrix *matrix);

/* out = b - (A + shift) x, with a shift for each row. x has room for its ghosts, which it fetches.
 * Collective. */
void matrix_residual(const Matrix *matrix, const float *shift, const float *b, float *x,
                     float *out);

/* In place, after it was shared. The incomplete factors of the transpose are the transposed
 * factors, so this serves for them too. */
void matrix_transpose(const Matrix *matrix);
