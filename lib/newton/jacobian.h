/* The derivative of the residual, as a matrix with a block for each pair of neighbouring cells.
 * With the shock sensor held, a cell's residual depends on no others. So one evaluation of the
 * operator gives a column of the blocks of all cells of one colour. Both functions are collective.
 */
#pragma once

#include "linear/matrix.h"
#include "newton/colouring.h"
#include "newton/residual.h"

typedef struct {
  const Residual *residual;
  Graph graph;
  Colouring colouring;
  int *entry;    /* [colour][row]: the one whose column has that colour, or NONE */
  Matrix matrix; /* -∂F/∂u */
} Jacobian;

bool jacobian_create(Jacobian *jacobian, const Residual *residual, Pool *pool, Error *error);

/* Just after the residual was rebased. False if it cannot be evaluated. */
bool jacobian_assemble(Jacobian *jacobian);
