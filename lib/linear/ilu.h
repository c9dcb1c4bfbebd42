/* An incomplete LU factorisation of a sparse matrix of dense blocks, in single precision. Vectors
 * hold one block row after another. */
#pragma once

#include "linear/graph.h"

/* Fill is kept up to a level, while there are blocks for it. */
typedef struct {
  int level, blocks_per_row;
} Fill;

typedef struct {
  const Graph *graph; /* borrowed */
  int size;           /* of a block, which the caller may lower */
  /* Those of the graph's entries, which the caller fills; and then those of the fill. */
  float *blocks;
  int most_blocks, fill_level;
  /* The factors' pattern. Row k of theirs is row order[k] of the matrix. */
  int *order, *rank;
  int *start, *diagonal;
  struct FactorEntry *entry;
  float *weight; /* working memory, as is the next */
  int *source;
} Ilu;

bool ilu_create(Ilu *ilu, const Graph *graph, int largest_size, Fill fill, Pool *pool,
                Error *error);

static inline float *ilu_block(const Ilu *ilu, int entry) {
  return &ilu->blocks[(size_t)entry * ilu->size * ilu->size];
}

/* Orders the rows by the matrix that is in the blocks, and finds the pattern of the factors. */
bool ilu_analyse(Ilu *ilu, Error *error);

/* Turns the matrix into its factors. False if it meets a singular block. */
bool ilu_factorise(const Ilu *ilu);

/* x = (LU)⁻¹ b. */
void ilu_solve(const Ilu *ilu, const float *b, float *x);
