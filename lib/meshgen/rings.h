/* Layers of cells that pass from a circle to a square, or from a sphere to a cube. */
#pragma once

#include "case/case.h"
#include "meshgen/spacing.h"

typedef struct {
  Point centre;
  double radius, half_side;
  int around;        /* the cells round the body */
  double layers;     /* a whole number, which may be too large for a mesh */
  Spacing spacing;   /* of the layers, where the square is nearest */
  Spacing far, wake; /* beyond the square; they start with the size of the cells on it */
} Rings;

typedef struct {
  const char *name;
  int default_cells;
  double half_side; /* as it is wished, in radii */
  double room;      /* from the centre to the nearest side of the domain */
} RoundBody;

Point rings_centre(const Case *settings);

/* From the keys of [mesh]. */
bool rings_plan(const Case *settings, RoundBody body, Rings *rings, Error *error);

/* Where a layer crosses the ray from a point of the wall to one of the square. All three are
 * measured from the centre. */
Point rings_point(const Rings *rings, Point wall, Point square, int layer);
