/* The shapes of a refined mesh's cells, from halving its roots again and again. */
#pragma once

#include "mesh/mesh.h"

/* At least as many vertices as so many leaves of these roots have. */
int subdivide_vertex_bound(const Mesh *roots, int leaves);

/* Sets the vertices and their count, the cells' vertices and the bulges of a mesh that has its
 * roots and its leaves. The roots' vertices keep their numbers. */
bool subdivide_roots(Mesh *mesh, Error *error);
