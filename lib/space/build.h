/* Makes a space: puts the cells and the faces in batches, and plans the gathers between them. */
#pragma once

#include "space/space.h"

/* By cell, or NULL if all are of one. The mesh is borrowed. */
Space *space_create(const Mesh *mesh, int degree, const CellClass *class_of, Error *error);
