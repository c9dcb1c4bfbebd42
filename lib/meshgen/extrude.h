/* Hexahedra from a plane mesh. */
#pragma once

#include "case/case.h"
#include "mesh/mesh.h"

/* Stacks its cells in the layers of mesh.z. The boundaries keep their names, and unless z is
 * periodic the two ends are `back` and `front`. The caller owns the mesh, which is connected. */
Mesh *mesh_extrude(const Mesh *plane, const Case *settings, Error *error);
