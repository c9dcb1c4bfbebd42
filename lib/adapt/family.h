/* The solution in a parent cell and in its children, each from the other. */
#pragma once

#include "state/state.h"

/* Cells of a mesh that follow one another: a parent, or its children in the order of their
 * corners. */
typedef struct {
  const Mesh *mesh;
  int first, count;
  double *values; /* [cell][field][node] */
  size_t stride;  /* from cell to cell */
} CellGroup;

/* Sets the values of `to`. The state gives the equations and the basis. The totals are kept. */
void family_transfer(const State *state, CellGroup from, CellGroup to);

/* Interpolates or projects the first so many polynomials, in the reference coordinates. */
void family_move_polynomials(const State *state, int count, CellGroup from, CellGroup to);
