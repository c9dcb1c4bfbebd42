/* The shapes of a refined mesh's cells, from halving its roots again and again. */
#pragma once

#include "mesh/mesh.h"

/* Makes the vertices, and sets the cells' vertices and bulges, in a mesh that has its roots and its
 * leaves. `cell` lists its cells and ghosts in the order of the curve, and may hold NONE too.
 *
 * A cell's shape does not depend on which others there are. The roots' vertices keep their numbers,
 * and the others follow in the order in which the cells first have them. */
bool subdivide_roots(Mesh *mesh, const int *cell, int count, Error *error);

/* The same for hexahedra. The mesh has its faces, if it is to have any: cells share a vertex only
 * if a chain of faces joins them there. */
bool subdivide_hexahedra(Mesh *mesh, const int *cell, int count, Error *error);
