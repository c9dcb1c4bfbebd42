/* Moves the cells' data from one partition of a forest to another. */
#pragma once

#include "mesh/piece.h"

/* The pieces are this rank's, of the same leaves, and each of their cells has `size` bytes.
 * Collective; all ranks agree on an error. */
bool migrate(const Piece *from, const void *held, const Piece *to, void *due, size_t size,
             Error *error);
