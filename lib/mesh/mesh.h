/* A mesh of intervals, quadrilaterals or hexahedra, and of the faces between them. It knows no
 * physics. Each cell is the image of the reference cell. */
#pragma once

#include "base/error.h"
#include "base/point.h"
#include "base/pool.h"
#include "base/rotation.h"
#include "mesh/reference.h"

enum { NONE = -1 };
enum { MINUS, PLUS };

enum { MAX_LEVEL = 20 };

/* p8est has room for fewer. */
static inline int deepest_level(int dim) { return dim < MAX_DIM ? MAX_LEVEL : 18; }

/* A face's normal points out of its minus cell, and its points run as on that cell's side.
 * A periodic pair of sides is one face, and its vectors are as the minus cell has them.
 * In 1D the minus cell of an inner face is the left one.
 * Where a side meets finer cells, each of its parts is a hanging face, with one of those as its
 * minus cell. */
typedef struct {
  int cell[2];             /* MINUS, PLUS; the plus cell of a boundary face is NONE */
  int side[2];             /* likewise */
  Orientation orientation; /* from the minus cell's side to the plus cell's */
  int boundary;            /* an index of boundary_name, or NONE */
  Part part;               /* of the plus cell's side */
  int next_part; /* the face on the next part of that side, or NONE; set by mesh_connect */
} Face;

typedef struct {
  int vertex[MAX_CORNERS];
  int face[MAX_SIDES]; /* or the first part of the side; set by mesh_connect */
} Cell;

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
  /* [cell][middle], or NULL if all cells are straight: how far each middle lies from where the
   * corners, and the middles on the boundary of its edge, side or cell, would put it. */
  Point *bulge;
  /* [face][role]: from the other cell's vectors to this one's, or 0 if they are alike. It is NULL
   * in a mesh with leaves, and where no face is periodic by rotation. Set by mesh_connect. */
  Rotation *rotation;
  /* Both NULL if the mesh is whole and unrefined, and so its own roots. Leaves are in the order of
   * their roots and, within one, of the Morton curve; across a face their levels differ by at
   * most 1. */
  Leaf *leaf;
  struct Mesh *roots;         /* unrefined and connected; the mesh owns it */
  const char **boundary_name; /* the builder takes the names from the mesh's pool */
  struct Piece *piece;        /* NULL unless it is one rank's piece of a mesh; see piece.h */
  Pool pool;
} Mesh;

/* Refuses a mesh of so many cells, if there will be no memory for its use. */
typedef bool Admit(const void *context, int dim, double cells, Error *error);

/* An empty mesh. Fill in the vertices, the cells' vertices, the faces, the names and what else its
 * size asks for, then call mesh_connect. */
Mesh *mesh_create(MeshSize size, Error *error);
void mesh_destroy(Mesh *mesh);

static inline int mesh_sides(const Mesh *mesh) { return 2 * mesh->dim; }
static inline int mesh_corners(const Mesh *mesh) { return 1 << mesh->dim; }

static inline Point mesh_corner(const Mesh *mesh, int cell, int k) {
  return mesh->vertex[mesh->cell[cell].vertex[k]];
}

static inline Leaf mesh_leaf(const Mesh *mesh, int cell) {
  return mesh->leaf ? mesh->leaf[cell] : (Leaf){.root = cell};
}

static inline const Mesh *mesh_roots(const Mesh *mesh) { return mesh->roots ? mesh->roots : mesh; }

static inline Point *mesh_bulge(const Mesh *mesh, int cell) {
  return &mesh->bulge[(size_t)cell * middle_count(mesh->dim)];
}

/* The reference point of its MINUS or PLUS cell at which a face has these coordinates. */
static inline Point face_point(int dim, const Face *face, int role, Point along) {
  if (role == PLUS)
    along = point_from_part(dim, face->part, oriented_point(face->orientation, along));
  return side_point(dim, face->side[role], along);
}

/* The corner of its MINUS or PLUS cell at corner k of a face; NONE if that hangs. */
static inline int face_corner(const Face *face, int role, int k) {
  if (role == MINUS) return side_corner(face->side[MINUS], k);
  const int own = oriented_index(face->orientation, 2, k);
  const bool hangs = face->part != WHOLE_SIDE && own != (int)face->part - FIRST_PART;
  return hangs ? NONE : side_corner(face->side[PLUS], own);
}

/* From the coordinates on the side of its MINUS or PLUS cell to those on the other's. */
static inline Orientation orientation_from(const Face *face, int role) {
  return role == MINUS ? face->orientation : inverse_orientation(face->orientation);
}

/* MINUS or PLUS: what a cell is to the face on one of its sides. */
static inline int mesh_role(const Mesh *mesh, int cell, int side) {
  const Face *face = &mesh->face[mesh->cell[cell].face[side]];
  return face->cell[MINUS] == cell && face->side[MINUS] == side ? MINUS : PLUS;
}

/* Whether it touches that side of its root. */
static inline bool leaf_is_on_side(Leaf leaf, int side) {
  return leaf.position[side / 2] == side % 2 * ((1 << leaf.level) - 1);
}

/* From vectors beyond a side to those of the cell; NULL unless it is periodic by rotation. */
static inline const Rotation *mesh_rotation_into(const Mesh *mesh, int cell, int side) {
  const Mesh *roots = mesh_roots(mesh);
  if (!roots->rotation || !leaf_is_on_side(mesh_leaf(mesh, cell), side)) return NULL;
  const int root = mesh_leaf(mesh, cell).root;
  const Rotation *rotation =
      &roots->rotation[2 * (size_t)roots->cell[root].face[side] + mesh_role(roots, root, side)];
  return point_length(rotation->row[0]) > 0 ? rotation : NULL;
}

/* Lists the faces on a side, and returns their number. */
static inline int mesh_side_faces(const Mesh *mesh, int cell, int side, int face[MAX_PARTS]) {
  const bool is_plus = mesh_role(mesh, cell, side) == PLUS;
  int count = 0;
  for (int f = mesh->cell[cell].face[side]; f != NONE; f = is_plus ? mesh->face[f].next_part : NONE)
    face[count++] = f;
  return count;
}

typedef struct {
  int count; /* 0 at a boundary, and more than 1 where the side meets finer cells */
  int cell[MAX_PARTS], side[MAX_PARTS];
} Neighbours;

static inline Neighbours mesh_across(const Mesh *mesh, int cell, int side) {
  const int other = mesh_role(mesh, cell, side) == MINUS ? PLUS : MINUS;
  Neighbours across = {0};
  for (int f = mesh->cell[cell].face[side]; f != NONE && mesh->face[f].boundary == NONE;
       f = other == MINUS ? mesh->face[f].next_part : NONE) {
    across.cell[across.count] = mesh->face[f].cell[other];
    across.side[across.count++] = mesh->face[f].side[other];
  }
  return across;
}
