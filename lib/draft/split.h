/* Meshes with triangles, tetrahedra or prisms. */
#pragma once

#include "draft/draft.h"

/* If a draft has any, these cut every element into one quadrilateral or hexahedron for each corner,
 * and every segment likewise. The parts keep the shape of a curved element exactly, and its number.
 */
bool triangles_split(Draft *draft, Error *error);
bool tetrahedra_split(Draft *draft, Error *error);
