/* The elements of a solid draft, and where their nodes lie. */
#pragma once

#include "mesh/mesh.h"

enum { TETRAHEDRON = 4, PRISM = 6, HEXAHEDRON = 8 }; /* by their corners */
enum { MAX_SOLID_NODES = 27, SIDE_NODES = 9 };

/* The nodes are indices of points, in Gmsh's order: the corners; then, if it is quadratic, the
 * middles of the edges; then perhaps those of the four-sided faces, and a hexahedron's centre. */
typedef struct {
  int corners, nodes;
  int node[MAX_SOLID_NODES];
  long number; /* in its file, for messages; 0 if it comes from none */
} Solid;

/* Corners of an element: those in order round a face, or those whose mean is a node. */
typedef struct {
  int count;
  int corner[HEXAHEDRON];
} CornerList;

/* By the element's corners. */
static inline int solid_face_count(int corners) { return 2 + corners / 2; }
CornerList solid_face(int corners, int face);
CornerList solid_node_corners(int corners, int node);

/* The node of a quadrilateral or a hexahedron at a corner of the reference cell. */
static inline int node_at_corner(int corner) { return corner ^ (corner >> 1 & 1); }

/* The rest is for hexahedra. Place i + 3j + 9k of the lattice is at (i, j, k) - 1 in the reference
 * cell. A straight one takes only the corners from it. */
Solid solid_of_lattice(const int point[MAX_SOLID_NODES], bool curved, long number);
Solid solid_mirrored(Solid solid);

static inline int lattice_coordinate(int place, int d) {
  return place / (d == 0 ? 1 : d == 1 ? 3 : 9) % 3;
}

static inline bool lattice_is_corner(int place) {
  return !(
      (lattice_coordinate(place, 0) | lattice_coordinate(place, 1) | lattice_coordinate(place, 2)) &
      1);
}

/* The place of node i + 3j of a side, and the point there: NONE if the element has no such node. */
int lattice_on_side(int side, int index);
int node_on_side(const Solid *solid, int side, int index);

/* As mesh_curve_cell takes them. */
void solid_middles(const Solid *solid, const Point *point, Point middle[MAX_MIDDLES]);
