/* An incomplete LU factorisation of a Matrix. A rank takes its ghosts' rows too, and keeps its own
 * part of a solution, which is Cai and Sarkis's restricted additive Schwarz method. Threads share
 * the rows that do not depend on one another, and so change no bit. On dyma's Jacobians, PETSc
 * 3.18's block ILU(2) with GMRES takes three times the memory, and with OpenBLAS 3.2 to 4 times as
 * long. */
#pragma once

#include "base/parallel.h"
#include "linear/matrix.h"

typedef struct {
  const Matrix *matrix; /* borrowed */
  float *blocks;
  /* The factors' pattern. Row k of theirs is row order[k] of the matrix. */
  int *order, *rank;
  int *start, *diagonal;
  struct FactorEntry *entry;
  Fronts fronts; /* of the turns */
  int *turn;     /* the rows k, in the order in which they are worked on */
  float *work;   /* a vector with its ghosts */
} Ilu;

/* Orders the rows, and finds the pattern of the factors with fill up to a level. */
bool ilu_create(Ilu *ilu, const Matrix *matrix, int fill_level, Pool *pool, Error *error);

/* Of the matrix, plus a multiple of I in each row and ghost. False if it meets a singular block. */
bool ilu_factorise(const Ilu *ilu, const float *shift);

/* Adds (LU)⁻¹ b to x. Collective. */
void ilu_correct(const Ilu *ilu, const float *b, float *x);
