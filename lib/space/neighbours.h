/* The largest of a number that is not negative, over a cell and its neighbours across faces. */
#pragma once

#include "base/arena.h"
#include "space/space.h"

/* From a Vec for each cell batch to one for each face batch. Collective. */
void largest_beside_faces(const Space *space, Arena arena, const Vec *of_cells, Vec *of_faces);

/* And back. */
void largest_round_cells(const Space *space, const Vec *of_faces, Vec *of_cells);

/* Both in turn. The two arrays may be one. */
void largest_of_neighbours(const Space *space, Arena arena, const Vec *of_cells, Vec *largest);
