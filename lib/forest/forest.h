/* Refinement and coarsening of a mesh within its root cells.
 *
 * The caller owns a new mesh, which is connected and has its own copy of the roots. It depends on
 * its leaves alone, and if they are the roots it is an exact copy of those. */
#pragma once

#include "mesh/mesh.h"

typedef enum { COARSEN = -1, KEEP = 0, REFINE = 1 } Flag;

/* Halves the cells flagged REFINE, joins the families whose members are all flagged COARSEN, and
 * refines as far as levels that differ by at most 1 across each face then need. No cell's level
 * changes by more than 1, or passes MAX_LEVEL. */
Mesh *mesh_adapt(const Mesh *mesh, const Flag *flags, Error *error);

/* Halves every cell so many times. Refuses, before any work, too many cells or levels. */
Mesh *mesh_refine_uniformly(const Mesh *mesh, int times, Error *error);
