/* The boundaries of a mesh as curves. They run with the domain on their left. */
#pragma once

#include "mesh/map.h"

/* The index of the boundary of that name; refuses with the nearest name if there is none. */
bool perimeter_find(const Mesh *mesh, const char *name, int *boundary, Error *error);

typedef struct {
  int face;
  bool backwards;  /* the face's own points run against the perimeter */
  bool is_first;   /* of a piece */
  double distance; /* along the perimeter, to where the face begins */
} Stretch;

typedef struct {
  int count;
  Stretch *stretch;
} Perimeter;

/* The faces of one boundary, in order. Its open pieces come first, from left to right; a closed one
 * begins at its rightmost vertex. Gaps between pieces add nothing to the distance. */
bool perimeter_create(Perimeter *perimeter, const Mesh *mesh, int boundary, Pool *pool,
                      Error *error);

/* The distance along the perimeter to the point `along`, from -1 to 1, of a face. */
double perimeter_distance(const Mesh *mesh, Stretch stretch, double along);
