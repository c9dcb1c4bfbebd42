/* The numbers that a refined piece's faces and vertices have in the whole mesh, which no rank
 * holds. They are those of a process on its own, whatever the partition. */
#pragma once

#include "io/share.h"

/* Fills in the two axes with the rows that this rank gives, and returns the number of each of its
 * vertices, from the share's pool. Collective; all ranks agree on an error. */
const GlobalIndex *share_faces_and_vertices(Share *share, const Mesh *mesh, Error *error);
