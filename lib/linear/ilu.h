/* An incomplete LU factorisation of a sparse matrix of dense blocks, in single precision. Vectors
 * hold one block row after another. On dyma's Jacobians, PETSc 3.18's block ILU(2) with GMRES takes
 * three times the memory, and with OpenBLAS 3.2 to 4 times as long. */
#pragma once

#include "base/pool.h"
#include "linear/graph.h"

/* Fill is kept up to a level, while there are blocks for it. */
typedef struct {
  int level, blocks_per_row;
} Fill;

typedef struct {
  const Graph *graph; /* borrowed */
  int size;           /* of a block, which the caller may lower */
  float *blocks;
  int *block_of_entry; /* of the graph */
  /* The factors' pattern. Row k of theirs is row order[k] of the matrix. */
  int *order, *rank;
  int *start, *diagonal;
  struct FactorEntry *entry;
} Ilu;

/* Orders the rows, and finds the pattern of the factors. */
bool ilu_create(Ilu *ilu, const Graph *graph, int largest_size, Fill fill, Pool *pool,
                Error *error);

/* That of an entry of the graph, which the caller fills. */
static inline float *ilu_block(const Ilu *ilu, int entry) {
  return &ilu->blocks[(size_t)ilu->block_of_entry[entry] * ilu->size * ilu->size];
}

/* Turns the matrix into its factors. False if it meets a singular block. */
bool ilu_factorise(const Ilu *ilu);

/* x = (LU)⁻¹ b. */
void ilu_solve(const Ilu *ilu, const float *b, float *x);
