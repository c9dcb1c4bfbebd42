/* Refinement and coarsening of a mesh within its root cells, and its division among ranks.
 *
 * The caller owns a new mesh, which has its own copy of the roots. It depends on its leaves alone,
 * and a whole one whose leaves are the roots is an exact copy of those. With ranks, all of this is
 * collective, and all ranks agree on an error. */
#pragma once

#include "forest/leaves.h"

/* The limit on a whole mesh, if a rank may have `each` cells. In 1D every rank lists them all. */
double most_cells_on(const Ranks *ranks, int dim, double each);

/* Halves the cells flagged REFINE, joins the families whose members are all flagged COARSEN, and
 * refines as far as levels that differ by at most 1 across each face then need. No cell's level
 * changes by more than 1, or passes the deepest.
 *
 * Of a piece it makes only the cells on the same ground, with no faces or ghosts: partition their
 * leaves next. */
Mesh *mesh_adapt(const Mesh *mesh, const Flag *flags, Error *error);

/* Halves every root so many times, and shares the cells out evenly if there are ranks. Refuses,
 * before any work, too many cells or levels. */
Mesh *mesh_refine_uniformly(const Mesh *roots, int times, Ranks *ranks, Error *error);

/* This rank's piece, after the leaves are shared out afresh in stretches of equal weight that part
 * no family. `weight` is by leaf, or NULL if all weigh the same. Refuses neighbours that
 * differ by more than one level. */
Mesh *mesh_partition(Leaves leaves, const int *weight, Error *error);
