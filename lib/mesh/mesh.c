#include "mesh/mesh.h"

#include <string.h>

#include "mesh/map.h"
#include "mesh/piece.h"

Mesh *mesh_create(MeshSize size, Error *error) {
  Mesh *mesh = POOL_NEW(Mesh, error);
  if (!mesh) return NULL;
  mesh->dim = size.dim;
  mesh->cell_count = size.cells;
  mesh->vertex_count = size.vertices;
  mesh->face_count = size.faces;
  mesh->boundary_count = size.boundaries;
  mesh->vertex = POOL_TAKE(&mesh->pool, Point, size.vertices);
  mesh->vertex_twin = POOL_TAKE(&mesh->pool, int, size.vertices);
  mesh->cell = POOL_TAKE(&mesh->pool, Cell, size.cells);
  mesh->face = POOL_TAKE(&mesh->pool, Face, size.faces);
  mesh->boundary_name = POOL_TAKE(&mesh->pool, const char *, size.boundaries);
  if (size.curved) mesh->bulge = POOL_TAKE(&mesh->pool, Bulge, size.cells);
  if (size.refined) mesh->leaf = POOL_TAKE(&mesh->pool, Leaf, size.cells);
  if (pool_check(&mesh->pool, error)) return mesh;
  mesh_destroy(mesh);
  return NULL;
}

Mesh *mesh_copy(const Mesh *mesh, Error *error) {
  Mesh *copy =
      mesh_create((MeshSize){mesh->dim, mesh->cell_count, mesh->vertex_count, mesh->face_count,
                             mesh->boundary_count, mesh->bulge != NULL, mesh->leaf != NULL},
                  error);
  if (!copy) return NULL;
  memcpy(copy->vertex, mesh->vertex, mesh->vertex_count * sizeof *mesh->vertex);
  memcpy(copy->cell, mesh->cell, mesh->cell_count * sizeof *mesh->cell);
  memcpy(copy->face, mesh->face, mesh->face_count * sizeof *mesh->face);
  if (mesh->bulge) memcpy(copy->bulge, mesh->bulge, mesh->cell_count * sizeof *mesh->bulge);
  if (mesh->leaf) memcpy(copy->leaf, mesh->leaf, mesh->cell_count * sizeof *mesh->leaf);
  if (mesh->roots) copy->roots = mesh_copy(mesh->roots, error);
  for (int b = 0; b < mesh->boundary_count; b++)
    copy->boundary_name[b] = pool_copy_text(&copy->pool, mesh->boundary_name[b]);
  if ((copy->roots || !mesh->roots) && pool_check(&copy->pool, error) && mesh_link(copy, error))
    return copy;
  mesh_destroy(copy);
  return NULL;
}

void mesh_destroy(Mesh *mesh) {
  if (!mesh) return;
  mesh_destroy(mesh->roots);
  pool_release(&mesh->pool);
}

static bool within(int index, int count) { return index >= 0 && index < count; }

bool mesh_check_cell(const Mesh *mesh, int cell, Error *error) {
  for (int k = 0; k < mesh_corners(mesh); k++)
    if (!within(mesh->cell[cell].vertex[k], mesh->vertex_count))
      return refuse(error, "cell %d has a vertex that does not exist", cell);
  Point where;
  return mesh_cell_is_valid(mesh, cell, &where) ||
         refuse(error, "cell %d is inverted or has no size at %s", mesh_first_cell(mesh) + cell,
                point_text(mesh->dim, where).text);
}

static void unlink_faces(Mesh *mesh) {
  for (int c = 0; c < mesh_ghost_end(mesh); c++)
    for (int side = 0; side < MAX_SIDES; side++)
      mesh->cell[c].face[side] = mesh->cell[c].second_face[side] = NONE;
}

/* The entry that holds a face's index in its MINUS or PLUS cell. */
static int *face_link(const Mesh *mesh, const Face *face, int role) {
  Cell *cell = &mesh->cell[face->cell[role]];
  return &(role == PLUS && face->part == SECOND_HALF ? cell->second_face
                                                     : cell->face)[face->side[role]];
}

static bool attach_face(Mesh *mesh, int f, Error *error) {
  const Face *face = &mesh->face[f];
  const bool inner = face->cell[PLUS] != NONE;
  if (inner ? face->boundary != NONE : !within(face->boundary, mesh->boundary_count))
    return refuse(error, "face %d needs either a second cell or a boundary", f);
  if (face->part != WHOLE_SIDE && !(inner && mesh->dim == 2 && face->part <= SECOND_HALF))
    return refuse(error, "face %d cannot be a part of a side", f);
  for (int role = MINUS; role <= (inner ? PLUS : MINUS); role++) {
    const int cell = face->cell[role], side = face->side[role];
    if (!within(cell, mesh_ghost_end(mesh)) || !within(side, mesh_sides(mesh)))
      return refuse(error, "face %d has a cell or a side that does not exist", f);
    int *slot = face_link(mesh, face, role);
    if (*slot != NONE) return refuse(error, "side %d of cell %d has two faces", side, cell);
    *slot = f;
  }
  return true;
}

static bool side_is_covered(const Mesh *mesh, int cell, int side) {
  const int first = mesh->cell[cell].face[side];
  if (first == NONE) return false;
  const bool halved = mesh_role(mesh, cell, side) == PLUS && mesh->face[first].part == FIRST_HALF;
  return halved == (mesh->cell[cell].second_face[side] != NONE);
}

/* The vertex at one end of a face, as one of its two cells has it. */
static int face_vertex(const Mesh *mesh, const Face *face, int role, int end) {
  if (mesh->dim == 1) return mesh->cell[face->cell[role]].vertex[face->side[role]];
  const int own_end = role == PLUS && face->flipped ? 1 - end : end;
  return mesh->cell[face->cell[role]].vertex[side_corner(face->side[role], own_end)];
}

/* The two sides of a face are one curve, or one is the other shifted by a period, and their cells
 * lie on opposite sides of it. */
static bool sides_match(const Mesh *mesh, const Face *face) {
  if (mesh->dim == 1) return face->side[MINUS] == 1 && face->side[PLUS] == 0;
  const double tolerance = 1e-6; /* of the face's length: mesh files round their coordinates */
  Point own[3], shift[3];
  for (int k = 0; k < 3; k++) {
    own[k] = mesh_map(mesh, face->cell[MINUS], side_point(2, face->side[MINUS], k - 1)).at;
    const Point there = side_point(2, face->side[PLUS], plus_coordinate(face, k - 1));
    shift[k] = point_minus(mesh_map(mesh, face->cell[PLUS], there).at, own[k]);
  }
  const double gap = point_distance(shift[0], shift[1]) + point_distance(shift[1], shift[2]);
  const bool same_sense =
      side_is_anticlockwise(face->side[MINUS]) == side_is_anticlockwise(face->side[PLUS]);
  return same_sense == face->flipped && gap <= tolerance * point_distance(own[0], own[2]);
}

static int lowest_twin(const int *twin, int vertex) {
  while (twin[vertex] != vertex) vertex = twin[vertex];
  return vertex;
}

static void join_twins(Mesh *mesh) {
  int *twin = mesh->vertex_twin;
  for (int v = 0; v < mesh->vertex_count; v++) twin[v] = v;
  for (int f = 0; f < mesh->face_count; f++) {
    const Face *face = &mesh->face[f];
    if (face->cell[PLUS] == NONE) continue;
    for (int end = 0; end < mesh->dim; end++) {
      if (plus_coordinate(face, 2 * end - 1) == 0) continue; /* it hangs */
      const int a = lowest_twin(twin, face_vertex(mesh, face, MINUS, end));
      const int b = lowest_twin(twin, face_vertex(mesh, face, PLUS, end));
      twin[a > b ? a : b] = a > b ? b : a;
    }
  }
  for (int v = 0; v < mesh->vertex_count; v++) twin[v] = lowest_twin(twin, v);
}

bool mesh_link(Mesh *mesh, Error *error) {
  unlink_faces(mesh);
  for (int f = 0; f < mesh->face_count; f++)
    if (!attach_face(mesh, f, error)) return false;
  for (int c = 0; c < mesh->cell_count; c++)
    for (int side = 0; side < mesh_sides(mesh); side++)
      if (!side_is_covered(mesh, c, side))
        return refuse(error, "side %d of cell %d lacks a face", side, mesh_first_cell(mesh) + c);
  join_twins(mesh);
  return true;
}

bool mesh_connect(Mesh *mesh, Error *error) {
  if (mesh->cell_count < 1) return refuse(error, "the mesh has no cells");
  for (int c = 0; c < mesh->cell_count; c++)
    if (!mesh_check_cell(mesh, c, error)) return false;
  if (!mesh_link(mesh, error)) return false;
  for (int f = 0; f < mesh->face_count; f++)
    if (mesh->face[f].cell[PLUS] != NONE && !sides_match(mesh, &mesh->face[f]))
      return refuse(error, "the two sides of face %d do not match", f);
  return true;
}
