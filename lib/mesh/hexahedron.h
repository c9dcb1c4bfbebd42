/* The triquadratic map of a hexahedron.
 *
 * What it makes of an edge or a side depends on that alone, to the bit, however the cell is turned.
 * So two cells that share a side give it the same bulges, and their children the same vertices. */
#pragma once

#include "mesh/mesh.h"

/* The coefficients [k][j][i] of (1 - ξ)/2, 1 - ξ² and (1 + ξ)/2 in each direction. Those are the
 * corners, and the bulges of the middles. */
typedef struct {
  Point of[3][3][3];
} Hexahedron;

Hexahedron hexahedron_of(const Mesh *mesh, int cell);

static inline Point hexahedron_corner(const Hexahedron *shape, int corner) {
  return shape->of[corner & 4 ? 2 : 0][corner & 2][corner & 1 ? 2 : 0];
}

void hexahedron_bulges(const Hexahedron *shape, Point bulge[MAX_MIDDLES]);

Mapped hexahedron_map(const Hexahedron *shape, Point reference);

/* As mesh_curve_cell, for a shape that is straight. */
void hexahedron_curve(Hexahedron *shape, const Point middle[MAX_MIDDLES]);

/* The eighth that holds a corner. */
Hexahedron hexahedron_child(const Hexahedron *shape, int corner);
