/* From a draft of quadrilaterals or hexahedra to a mesh. */
#pragma once

#include "draft/draft.h"

/* Mirrors the cells that are inside out, finds the faces, joins the periodic boundaries, orders the
 * cells, and drops the points and the names that nothing uses. It changes the draft. The caller
 * owns the mesh, which is connected. */
Mesh *mesh_build(Draft *draft, Error *error);
