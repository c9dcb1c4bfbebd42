/* Refinement and coarsening of a mesh within its root cells. */
#pragma once

#include "mesh/mesh.h"

typedef enum { COARSEN = -1, KEEP = 0, REFINE = 1 } Flag;

/* Halves the cells flagged REFINE, joins the families whose members are all flagged COARSEN, and
 * refines as far as levels that differ by at most 1 across each face then need. No cell's level
 * changes by more than 1. The caller owns the new mesh, which is connected and has its own copy of
 * the roots. */
Mesh *mesh_adapt(const Mesh *mesh, const Flag *flags, Error *error);
