/* The preconditioner: incomplete factorisations of a matrix, and of its Galerkin products on ever
 * larger groups of rows. All that communicates is collective. */
#pragma once

#include "linear/gmres.h"
#include "linear/ilu.h"
#include "linear/transfer.h"

enum { MOST_GRIDS = 16 };

typedef struct {
  Matrix matrix;
  Nodes nodes;
  Ilu ilu;
  Aggregation groups; /* these two lead to the next grid */
  Transfer transfer;
  float *b, *x, *left;       /* with room for the ghosts; the finest grid uses only the last */
  float *shift, *factorised; /* by row: the multiple of I in its system, and in its factors */
} Grid;

typedef struct {
  int count;
  Grid grid[MOST_GRIDS];
  bool has_factors;
} Multigrid;

/* What a matrix with blocks of this size should have. */
Overlap multigrid_overlap(int dim, int size);

/* About the floats that it takes for each row of a matrix, if that has a mesh's pattern. */
double multigrid_floats_per_row(int dim, BlockShape shape);

/* For a matrix whose blocks it borrows, and whose rows lie at these points. */
bool multigrid_create(Multigrid *multigrid, const Matrix *matrix, const Point *centre, int dim,
                      BlockShape largest, Pool *pool, Error *error);

/* The matrix now has blocks of a shape that is no larger. The caller then fills in the smooth
 * functions of the finest grid's nodes. */
void multigrid_reshape(Multigrid *multigrid, BlockShape shape);

/* Takes up the matrix and the weights of the finest grid's nodes, as they are now. */
void multigrid_coarsen(Multigrid *multigrid);

/* Takes up the finest grid's shift, and renews the factors that are too far from theirs. False if
 * it meets a singular block. */
bool multigrid_factorise(Multigrid *multigrid);

/* One cycle, from x = 0. On the finest grid it applies the system, with that shift, which may be
 * faster than the matrix and more recent. */
void multigrid_cycle(const Multigrid *multigrid, LinearSystem system, const float *b, float *x);
