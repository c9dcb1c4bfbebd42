/* Shares a mesh out among ranks, in stretches of its curve that part no family. Both functions are
 * collective. */
#pragma once

#include "mesh/piece.h"

/* Sets `first`, as a Piece has it, so that the ranks get equal loads. Each gives the weights of the
 * cells that `held`, which is like `first`, names for it; NULL if all weigh the same. */
bool partition_by_weight(const Mesh *whole, Ranks *ranks, const int *held, const int *weight,
                         int *first, Error *error);

/* This rank's piece, of an equal number of cells; or the whole itself, if there are no ranks. Takes
 * over the whole, even if it fails. */
Mesh *partition_evenly(Mesh *whole, Ranks *ranks, Error *error);
