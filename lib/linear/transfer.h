/* Between the vectors of a matrix, and those with a few smooth modes of each field on each group of
 * its rows. A block row holds [field][node], and a coarse one [field][mode]. */
#pragma once

#include "linear/aggregation.h"
#include "linear/matrix.h"

enum { MOST_MODES = 1 + MAX_DIM };

typedef struct {
  int fields, nodes, modes;
} BlockShape;

/* What a grid knows of its nodes. Its equations are those of a conservation law, each divided by
 * its weight. */
typedef struct {
  BlockShape shape;
  double *weight; /* [row][node] */
  double *smooth; /* [row][node][mode]: what the coarser grid must have: 1, and x and so on */
} Nodes;

typedef struct {
  const Aggregation *groups;
  const Nodes *fine;
  float *prolong, *restriction; /* [fine row or ghost][mode][node] */
} Transfer;

bool transfer_create(Transfer *transfer, const Aggregation *groups, const Nodes *fine,
                     const Graph *graph, Pool *pool, Error *error);

/* Makes the modes orthonormal on each group, and fills the coarse nodes' values. Collective. */
void transfer_prepare(const Transfer *transfer, const Graph *graph, const Nodes *coarse);

/* Galerkin's product; and the mean of a shift by row, which stands for that of the shift. */
void transfer_matrix(const Transfer *transfer, const Matrix *fine, const Matrix *coarse);
void transfer_shift(const Transfer *transfer, const float *fine, float *coarse);

/* The first sets the coarse vector, and the second adds to the fine one. */
void transfer_restrict(const Transfer *transfer, const float *fine, float *coarse);
void transfer_prolong(const Transfer *transfer, const float *coarse, float *fine);
