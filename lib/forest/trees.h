/* A whole mesh as p4est's forest. A 1D mesh becomes a row of unconnected trees, one to a cell. */
#pragma once

#include <p4est.h>

#include "base/ranks.h"
#include "mesh/mesh.h"

typedef struct {
  p4est_t *forest;
  p4est_gloidx_t *first; /* the first cell of each tree, and then the number of cells */
  Pool pool;
} Trees;

/* Of the mesh only the leaves and the roots are used. With ranks it is collective, and rank r gets
 * the cells from share[r] up to share[r + 1]. Call trees_destroy even if it fails. */
bool trees_create(Trees *trees, const Mesh *mesh, Ranks *ranks, const int *share, Error *error);
void trees_destroy(Trees *trees);
