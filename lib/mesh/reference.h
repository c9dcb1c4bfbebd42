/* The reference cell [-1, 1]^dim: its sides and corners, and how the sides of two cells meet.
 *
 * Side 2d is where coordinate d is -1 and side 2d+1 where it is +1. Corner k has bit d set where
 * coordinate d is +1. A side has the other coordinates as its own, in their order, and its corners
 * are numbered by those. p4est numbers them alike.
 *
 *        2 --3-- 3
 *        0       1
 *        0 --2-- 1
 */
#pragma once

#include <stdbool.h>

#include "base/point.h"

enum { MAX_SIDES = 2 * MAX_DIM, MAX_CORNERS = 1 << MAX_DIM, MAX_PARTS = MAX_CORNERS / 2 };

/* A map from the reference cell, at one point. */
typedef struct {
  Point at;
  Point tangent[MAX_DIM]; /* ∂x/∂ξ_d; in 1D the second is (0, 1), and below 3D the third is 0 */
  Point normal[MAX_DIM];  /* J ∇ξ_d: normal to the surface ξ_d = const, and as large as that */
  double jacobian;        /* J */
} Mapped;

/* The corners of a side, and the parts that halving cuts it into. */
static inline int side_corners(int dim) { return 1 << (dim - 1); }

/* The cell's direction that is coordinate k of a side. */
static inline int side_direction(int side, int k) { return k + (k >= side / 2); }

/* The cell's corner that is corner k of a side; and the other way. */
static inline int side_corner(int side, int k) {
  const int below = k & ((1 << side / 2) - 1);
  return below | (side % 2 + 2 * (k >> side / 2)) << side / 2;
}

static inline int corner_on_side(int side, int corner) {
  return (corner & ((1 << side / 2) - 1)) | (corner >> (side / 2 + 1)) << side / 2;
}

/* The reference point that has these coordinates on a side; and the other way. */
static inline Point side_point(int dim, int side, Point along) {
  Point reference = ORIGIN;
  reference.x[side / 2] = side % 2 ? 1 : -1;
  for (int k = 0; k < MAX_DIM - 1; k++)
    if (k < dim - 1) reference.x[side_direction(side, k)] = along.x[k];
  return reference;
}

static inline Point point_on_side(int side, Point reference) {
  return (Point){{reference.x[side_direction(side, 0)], reference.x[side_direction(side, 1)]}};
}

/* Whether a side's corners, seen from outside in 3D, go round its cell or itself anticlockwise. */
static inline bool side_is_anticlockwise(int side) { return side % 2 != (side / 2 == 1); }

/* How the coordinates of one side give those of another that lies on it: first they may be swapped,
 * and then each may be reversed. */
typedef enum {
  ALIGNED = 0,
  FIRST_REVERSED = 1,
  SECOND_REVERSED = 2,
  SWAPPED = 4,
  ORIENTATIONS = 8
} Orientation;

static inline int orientation_count(int dim) { return dim == MAX_DIM ? ORIENTATIONS : dim; }

static inline Point oriented_point(Orientation orientation, Point along) {
  if (orientation & SWAPPED) along = (Point){{along.x[1], along.x[0]}};
  if (orientation & FIRST_REVERSED) along.x[0] = -along.x[0];
  if (orientation & SECOND_REVERSED) along.x[1] = -along.x[1];
  return along;
}

/* The same for point i + n j of a lattice on the side. With n = 2, those are its corners. */
static inline int oriented_index(Orientation orientation, int n, int index) {
  const int i = orientation & SWAPPED ? index / n : index % n;
  const int j = orientation & SWAPPED ? index % n : index / n;
  return (orientation & FIRST_REVERSED ? n - 1 - i : i) +
         n * (orientation & SECOND_REVERSED ? n - 1 - j : j);
}

static inline Orientation inverse_orientation(Orientation orientation) {
  if (!(orientation & SWAPPED)) return orientation;
  return SWAPPED | oriented_index(SWAPPED, 2, (int)orientation - SWAPPED);
}

/* Whether the sides of two cells can meet so, with neither cell turned inside out. */
static inline bool sides_can_meet(int side, int other, Orientation orientation) {
  return (side_is_anticlockwise(side) == side_is_anticlockwise(other)) ==
         __builtin_parity(orientation);
}

/* All of a side, or FIRST_PART + k for the half or quarter that holds its corner k. */
typedef enum { WHOLE_SIDE, FIRST_PART, LAST_PART = MAX_PARTS } Part;

/* From the coordinates on a part to those on its side; and the other way. */
static inline Point point_from_part(int dim, Part part, Point along) {
  for (int k = 0; k < MAX_DIM - 1; k++)
    if (part != WHOLE_SIDE && k < dim - 1)
      along.x[k] = (along.x[k] + ((part - FIRST_PART) >> k & 1 ? 1 : -1)) / 2;
  return along;
}

static inline Point point_in_part(int dim, Part part, Point along) {
  for (int k = 0; k < MAX_DIM - 1; k++)
    if (part != WHOLE_SIDE && k < dim - 1)
      along.x[k] = 2 * along.x[k] - ((part - FIRST_PART) >> k & 1 ? 1 : -1);
  return along;
}

/* A quadratic cell has a node at each corner, and the rest are its middles: those of its sides,
 * then in 3D those of its edges, and last its centre. */
enum { MAX_MIDDLES = 19 };

static inline int middle_count(int dim) { return dim == MAX_DIM ? MAX_MIDDLES : 2 * dim + 1; }

/* Edge 4d + k runs in direction d, from corner k of side 2d. */
static inline Point middle_point(int dim, int middle) {
  if (middle < 2 * dim) return side_point(dim, middle, ORIGIN);
  if (middle == middle_count(dim) - 1) return ORIGIN;
  const int edge = middle - 2 * dim, side = 2 * (edge / 4);
  Point reference = side_point(dim, side, (Point){{edge & 1 ? 1 : -1, edge & 2 ? 1 : -1}});
  reference.x[side / 2] = 0;
  return reference;
}
