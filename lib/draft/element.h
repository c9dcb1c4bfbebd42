/* The elements of a draft, and where their nodes lie. */
#pragma once

#include "mesh/mesh.h"

/* By their corners. */
enum { TRIANGLE = 3, QUADRILATERAL = 4, TETRAHEDRON = 4, PRISM = 6, HEXAHEDRON = 8 };
enum { MAX_PLANE_NODES = 9, MAX_SOLID_NODES = 27 };

/* The nodes are indices of points, in Gmsh's order: the corners; then, if it is quadratic, the
 * middles of the edges; then perhaps those of the four-sided faces, and the centre. In a plane the
 * corners go round the cell, and edge k starts at corner k. */
typedef struct {
  int corners, nodes;
  long number; /* in its file, for messages; 0 if it comes from none */
  int node[MAX_SOLID_NODES];
} Element;

static inline bool element_is_curved(Element element) { return element.nodes > element.corners; }

/* Corners of a solid: those in order round a face, or those whose mean is a node. */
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

/* Both take a quadrilateral or a hexahedron. The second gives a cell its vertices and its bulges;
 * `vertex` has the mesh's number for each point, or is NULL if those are the same. */
Element element_mirrored(Element element);
void element_to_cell(Element element, const Point *point, const int *vertex, Mesh *mesh, int cell);

/* The rest is for hexahedra. Place i + 3j + 9k of the lattice is at (i, j, k) - 1 in the reference
 * cell. A straight one takes only the corners from it. */
Element solid_of_lattice(const int point[MAX_SOLID_NODES], bool curved, long number);

static inline int lattice_coordinate(int place, int d) {
  return place / (d == 0 ? 1 : d == 1 ? 3 : 9) % 3;
}

static inline bool lattice_is_corner(int place) {
  return place % 3 != 1 && place / 3 % 3 != 1 && place / 9 != 1;
}

/* The place of node i + 3j of a side, and the point there: NONE if the element has no such node. */
int lattice_on_side(int side, int index);
int node_on_side(Element solid, int side, int index);
