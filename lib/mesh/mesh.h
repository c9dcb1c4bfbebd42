/* A mesh of intervals or quadrilaterals, and of the faces between them. It knows no physics.
 *
 * Each cell is the image of the reference cell [-1, 1]^dim. Side 2d is where coordinate d is -1
 * and side 2d+1 where it is +1; along a side, the other coordinate rises. Corner k has bit d set
 * where coordinate d is +1.
 *
 *        2 --3-- 3
 *        0       1
 *        0 --2-- 1
 */
#pragma once

#include "base/error.h"
#include "base/point.h"
#include "base/pool.h"

enum { MAX_SIDES = 2 * MAX_DIM, MAX_CORNERS = 1 << MAX_DIM, NONE = -1 };
enum { MINUS, PLUS };

/* A face's normal points out of its minus cell, and its points run as on that cell's side.
 * A periodic pair of sides is one face. In 1D the minus cell of an inner face is the left one. */
typedef struct {
  int cell[2];  /* MINUS, PLUS; the plus cell of a boundary face is NONE */
  int side[2];  /* likewise */
  bool flipped; /* the plus cell's side runs the other way */
  int boundary; /* an index of boundary_name, or NONE */
} Face;

typedef struct {
  int vertex[MAX_CORNERS];
  int face[MAX_SIDES]; /* set by mesh_connect */
} Cell;

typedef struct {
  int dim, cells, vertices, faces, boundaries;
} MeshSize;

typedef struct {
  int dim;
  int cell_count;  /* in the order of a space-filling curve */
  int owned_count; /* the first cells; the rest are ghosts, which no sum counts */
  int vertex_count, face_count, boundary_count;
  Point *vertex;
  int *vertex_twin; /* the lowest vertex that periodicity makes the same; set by mesh_connect */
  Cell *cell;
  Face *face;
  const char **boundary_name; /* the builder takes the names from the mesh's pool */
  Pool pool;
} Mesh;

/* An empty mesh. Fill in the vertices, the cells' vertices, the faces and the names, then call
 * mesh_connect. */
Mesh *mesh_create(MeshSize size, Error *error);
void mesh_destroy(Mesh *mesh);

/* Derives the rest. Refuses indices out of range, a side with no face or with two, a face whose
 * sides do not match, and an inverted cell. */
bool mesh_connect(Mesh *mesh, Error *error);

static inline int mesh_sides(const Mesh *mesh) { return 2 * mesh->dim; }
static inline int mesh_corners(const Mesh *mesh) { return 1 << mesh->dim; }

/* The corner at one end (0 or 1) of a side. */
static inline int side_corner(int side, int end) {
  const int across = side / 2;
  return (side % 2) << across | end << (1 - across);
}

/* MINUS or PLUS: what a cell is to the face on one of its sides. */
static inline int mesh_role(const Mesh *mesh, int cell, int side) {
  const Face *face = &mesh->face[mesh->cell[cell].face[side]];
  return face->cell[MINUS] == cell && face->side[MINUS] == side ? MINUS : PLUS;
}

typedef struct {
  int cell, side;
} CellSide;

/* What lies across a side of a cell; NONE at a boundary. */
static inline CellSide mesh_across(const Mesh *mesh, int cell, int side) {
  const Face *face = &mesh->face[mesh->cell[cell].face[side]];
  const int other = mesh_role(mesh, cell, side) == MINUS ? PLUS : MINUS;
  return (CellSide){face->cell[other], face->side[other]};
}
