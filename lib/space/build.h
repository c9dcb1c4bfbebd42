/* Makes a space: puts the cells and the faces in batches, and plans the gathers between them. */
#pragma once

#include "space/space.h"

Space *space_create(const Mesh *mesh, int degree, Error *error);
