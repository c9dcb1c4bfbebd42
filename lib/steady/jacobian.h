/* The preconditioner: an incomplete factorisation of the residual's Jacobian on this rank's cells.
 * With the shock sensor held, a cell's residual depends only on the cells across its faces. So one
 * evaluation of the operator gives a column of the blocks of all cells of one colour. */
#pragma once

#include "linear/ilu.h"
#include "steady/colouring.h"
#include "steady/residual.h"

typedef struct {
  const Residual *residual;
  Graph graph;
  Colouring colouring;
  Ilu ilu;
} Jacobian;

/* About what it takes, with the fill. */
int jacobian_blocks_per_cell(int dim);

/* Collective. */
bool jacobian_create(Jacobian *jacobian, const Residual *residual, Pool *pool, Error *error);

/* Fills the blocks with shift × I less the derivative of the residual, just after it was rebased.
 * Collective. */
bool jacobian_assemble(Jacobian *jacobian, double shift);
