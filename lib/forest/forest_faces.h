/* The faces between the leaves of a refined mesh. In 2D p4est finds them. */
#pragma once

#include "mesh/mesh.h"

/* Sets the faces and their count in a mesh that has its roots, balanced leaves, and room for a
 * face on each side of each cell. */
bool forest_find_faces(Mesh *mesh, Error *error);
