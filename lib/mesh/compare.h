/* Whether two whole, unrefined meshes have the same geometry, however their cells are numbered.
 * Points count as one within a millionth of a cell's width. If the meshes differ, these refuse with
 * a message that starts with "differs" and names a place. */
#pragma once

#include "mesh/mesh.h"

/* The same cells, with the same neighbours and the same names of their boundaries. */
bool mesh_check_same_cells(const Mesh *a, const Mesh *b, Error *error);

/* The same curve, to within a distance `slack`, as the boundary of this name, which either mesh may
 * divide in its own way. A solid mesh must be extruded in z. */
bool mesh_check_same_outline(const Mesh *a, const Mesh *b, const char *boundary, double slack,
                             Error *error);
