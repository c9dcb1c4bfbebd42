/* What follows from a mesh's cells and faces: their links, twin vertices and rotations. */
#pragma once

#include "mesh/mesh.h"

/* Derives those. Refuses indices out of range, a side with no face or with two, a face whose
 * sides do not match, and an inverted cell. */
bool mesh_connect(Mesh *mesh, Error *error);

/* As mesh_connect, without the costly checks of the cells' shapes: for a mesh cut from a valid one.
 */
bool mesh_link(Mesh *mesh, Error *error);

/* Refuses an inverted cell. */
bool mesh_check_cell(const Mesh *mesh, int cell, Error *error);

/* Of a whole mesh; the copy is linked. */
Mesh *mesh_copy(const Mesh *mesh, Error *error);
