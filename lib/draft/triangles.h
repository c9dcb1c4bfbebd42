/* Meshes with triangles. */
#pragma once

#include "draft/draft.h"

/* If the draft has any triangle, cuts every element into one quadrilateral for each corner, and
 * every segment in two. The parts keep the shape of a curved element exactly, and its number. */
bool triangles_split(Draft *draft, Error *error);
