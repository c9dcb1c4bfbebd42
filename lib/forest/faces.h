/* The faces between the leaves of a forest. */
#pragma once

#include "forest/leaves.h"

/* Sets the faces of the vicinity's own leaves, and their count, in a mesh that has its roots and
 * room for them. They name their cells by their places in the vicinity, and are in the order of
 * their minus cells and sides. Leaves that are more than a level apart get none. */
bool find_faces(Mesh *mesh, Vicinity vicinity, Error *error);
