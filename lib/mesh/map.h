/* The map from the reference cell to a cell of the mesh. */
#pragma once

#include "mesh/mesh.h"

Mapped mesh_map(const Mesh *mesh, int cell, Point reference);

/* The map of a quadrilateral as a polynomial, less its constant. */
enum { MAP_TERMS = 8 };

typedef struct {
  Point of[MAP_TERMS];
} MapTerms;

/* The place of the coefficient of ξ^i η^j, for powers up to 2. */
static inline int map_term(int i, int j) { return i + 3 * j - 1; }

MapTerms mesh_map_terms(const Mesh *mesh, int cell);

Point mesh_cell_centre(const Mesh *mesh, int cell);

/* Curves a cell, whose corners are set, so that it passes through these middles, in the order of
 * middle_point. One that is UNKNOWN_MIDDLE is left where the others put it. A shift at the level of
 * rounding becomes 0. */
void mesh_curve_cell(Mesh *mesh, int cell, const Point *middle);
static const Point UNKNOWN_MIDDLE = {{(double)NAN}};

/* Whether J is positive at the corners and, in a curved cell, on a lattice. If not, gives a place.
 */
bool mesh_cell_is_valid(const Mesh *mesh, int cell, Point *where);

bool mesh_cell_is_curved(const Mesh *mesh, int cell);

/* True for an interval, a parallelogram or a parallelepiped, where only `at` varies. */
bool mesh_cell_is_affine(const Mesh *mesh, int cell);

typedef struct {
  Point low, high;
} Extent;

/* The box that holds no point. */
static const Extent NOWHERE = {{{HUGE_VAL, HUGE_VAL, HUGE_VAL}},
                               {{-HUGE_VAL, -HUGE_VAL, -HUGE_VAL}}};

/* The least box that holds both; and likewise for a point, in place. */
Extent extent_joined(Extent a, Extent b);
void extent_widen(Extent *extent, Point at);
