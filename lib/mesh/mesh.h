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

enum { MAX_LEVEL = 20 };

/* The part of its plus cell's side that a face covers, as that side runs. */
typedef enum { WHOLE_SIDE, FIRST_HALF, SECOND_HALF } Part;

/* A face's normal points out of its minus cell, and its points run as on that cell's side.
 * A periodic pair of sides is one face. In 1D the minus cell of an inner face is the left one.
 * Where a side meets two finer cells, there are two hanging faces, with those as minus cells. */
typedef struct {
  int cell[2];  /* MINUS, PLUS; the plus cell of a boundary face is NONE */
  int side[2];  /* likewise */
  bool flipped; /* the plus cell's side runs the other way */
  int boundary; /* an index of boundary_name, or NONE */
  Part part;
} Face;

typedef struct {
  int vertex[MAX_CORNERS];
  /* Set by mesh_connect. A side has a second face, its second half, only if it meets finer cells.
   */
  int face[MAX_SIDES], second_face[MAX_SIDES];
} Cell;

/* What a biquadratic cell adds to the bilinear map of its corners: the shift of each side's middle,
 * and the shift of its centre beyond what those bring. All 0 for a straight cell. */
typedef struct {
  Point side[MAX_SIDES], centre;
} Bulge;

/* Where a cell lies in a root cell that has been halved `level` times in each direction. */
typedef struct {
  int root, level;
  int position[MAX_DIM]; /* from 0 to 2^level - 1 along each reference coordinate */
} Leaf;

typedef struct {
  int dim, cells, vertices, faces, boundaries;
  bool curved;  /* it has bulges */
  bool refined; /* it has leaves and roots */
} MeshSize;

typedef struct Mesh {
  int dim;
  int cell_count; /* in the order of a space-filling curve */
  int vertex_count, face_count, boundary_count;
  Point *vertex;
  int *vertex_twin; /* the lowest vertex that periodicity makes the same; set by mesh_connect */
  Cell *cell;
  Face *face;
  Bulge *bulge; /* by cell; NULL if all are straight */
  /* Both NULL if the mesh is whole and unrefined, and so its own roots. Leaves are in the order of
   * their roots and, within one, of the Morton curve; across a face their levels differ by at
   * most 1. */
  Leaf *leaf;
  struct Mesh *roots;         /* unrefined and connected; the mesh owns it */
  const char **boundary_name; /* the builder takes the names from the mesh's pool */
  struct Piece *piece;        /* NULL unless it is one rank's piece of a mesh; see piece.h */
  Pool pool;
} Mesh;

/* An empty mesh. Fill in the vertices, the cells' vertices, the faces, the names and what else its
 * size asks for, then call mesh_connect. */
Mesh *mesh_create(MeshSize size, Error *error);
Mesh *mesh_copy(const Mesh *mesh, Error *error); /* of a whole one */
void mesh_destroy(Mesh *mesh);

/* Derives the rest. Refuses indices out of range, a side with no face or with two, a face whose
 * sides do not match, and an inverted cell. */
bool mesh_connect(Mesh *mesh, Error *error);

/* As mesh_connect, without the costly checks of the cells' shapes: for a mesh cut from a valid one.
 */
bool mesh_link(Mesh *mesh, Error *error);

/* Refuses an inverted cell. */
bool mesh_check_cell(const Mesh *mesh, int cell, Error *error);

static inline int mesh_sides(const Mesh *mesh) { return 2 * mesh->dim; }
static inline int mesh_corners(const Mesh *mesh) { return 1 << mesh->dim; }

static inline Leaf mesh_leaf(const Mesh *mesh, int cell) {
  return mesh->leaf ? mesh->leaf[cell] : (Leaf){.root = cell};
}

static inline const Mesh *mesh_roots(const Mesh *mesh) { return mesh->roots ? mesh->roots : mesh; }

/* Where on the plus cell's side the point `along`, from -1 to 1, of a face lies. */
static inline double plus_coordinate(const Face *face, double along) {
  const double own = face->flipped ? -along : along;
  return face->part == WHOLE_SIDE ? own : (own + (face->part == FIRST_HALF ? -1 : 1)) / 2;
}

/* The corner at one end (0 or 1) of a side. */
static inline int side_corner(int side, int end) {
  return side < 2 ? side + 2 * end : end + 2 * (side - 2);
}

static inline bool side_is_anticlockwise(int side) { return side == 1 || side == 2; }

/* MINUS or PLUS: what a cell is to the face on one of its sides. */
static inline int mesh_role(const Mesh *mesh, int cell, int side) {
  const Face *face = &mesh->face[mesh->cell[cell].face[side]];
  return face->cell[MINUS] == cell && face->side[MINUS] == side ? MINUS : PLUS;
}

typedef struct {
  int count; /* 0 at a boundary, 2 where the side meets finer cells, else 1 */
  int cell[2], side[2];
} Neighbours;

static inline Neighbours mesh_across(const Mesh *mesh, int cell, int side) {
  const int faces[2] = {mesh->cell[cell].face[side], mesh->cell[cell].second_face[side]};
  const int other = mesh_role(mesh, cell, side) == MINUS ? PLUS : MINUS;
  Neighbours across = {0};
  for (int k = 0; k < 2 && faces[k] != NONE && mesh->face[faces[k]].boundary == NONE; k++) {
    across.cell[k] = mesh->face[faces[k]].cell[other];
    across.side[k] = mesh->face[faces[k]].side[other];
    across.count++;
  }
  return across;
}
