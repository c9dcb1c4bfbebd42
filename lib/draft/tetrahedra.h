/* Meshes with tetrahedra or prisms. */
#pragma once

#include "draft/draft.h"

/* If a solid draft has any, cuts every element into one hexahedron for each corner, and every
 * segment into quadrilaterals likewise. The parts keep the shape of a curved element exactly, and
 * its number. */
bool tetrahedra_split(Draft *draft, Error *error);
