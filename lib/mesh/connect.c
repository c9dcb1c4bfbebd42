#include "mesh/connect.h"

#include <string.h>

#include "mesh/piece.h"

static bool within(int index, int count) { return index >= 0 && index < count; }

bool mesh_check_cell(const Mesh *mesh, int cell, Error *error) {
  for (int k = 0; k < mesh_corners(mesh); k++)
    if (!within(mesh->cell[cell].vertex[k], mesh->vertex_count))
      return refuse(error, "cell %d has a vertex that does not exist", cell);
  Point where;
  return mesh_cell_is_valid(mesh, cell, &where) ||
         refuse(error, "cell %lld is inverted or has no size at %s", mesh_first_cell(mesh) + cell,
                point_text(mesh->dim, where).text);
}

static void unlink_faces(Mesh *mesh) {
  for (int c = 0; c < mesh_ghost_end(mesh); c++)
    for (int side = 0; side < MAX_SIDES; side++) mesh->cell[c].face[side] = NONE;
}

/* The parts of a side are kept in their order. False if the face's place is taken. */
static bool link_face(const Mesh *mesh, int f, int role) {
  Face *face = &mesh->face[f];
  const int cell = face->cell[role], side = face->side[role];
  int *link = &mesh->cell[cell].face[side];
  if (*link != NONE &&
      (role == MINUS || face->part == WHOLE_SIDE || mesh->face[*link].part == WHOLE_SIDE ||
       mesh_role(mesh, cell, side) == MINUS))
    return false;
  while (*link != NONE && mesh->face[*link].part < face->part) link = &mesh->face[*link].next_part;
  if (*link != NONE && mesh->face[*link].part == face->part) return false;
  face->next_part = *link;
  *link = f;
  return true;
}

static bool attach_face(Mesh *mesh, int f, Error *error) {
  const Face *face = &mesh->face[f];
  const bool inner = face->cell[PLUS] != NONE;
  if (inner ? face->boundary != NONE : !within(face->boundary, mesh->boundary_count))
    return refuse(error, "face %d needs either a second cell or a boundary", f);
  if (face->part != WHOLE_SIDE &&
      !(inner && mesh->dim > 1 && within((int)face->part - FIRST_PART, side_corners(mesh->dim))))
    return refuse(error, "face %d cannot be a part of a side", f);
  if (!within(face->orientation, orientation_count(mesh->dim)))
    return refuse(error, "face %d cannot have the orientation %d", f, face->orientation);
  for (int role = MINUS; role <= (inner ? PLUS : MINUS); role++) {
    const int cell = face->cell[role], side = face->side[role];
    if (!within(cell, mesh_ghost_end(mesh)) || !within(side, mesh_sides(mesh)))
      return refuse(error, "face %d has a cell or a side that does not exist", f);
    if (!link_face(mesh, f, role))
      return refuse(error, "side %d of cell %d has two faces", side, cell);
  }
  return true;
}

static bool side_is_covered(const Mesh *mesh, int cell, int side) {
  const int first = mesh->cell[cell].face[side];
  if (first == NONE) return false;
  int face[MAX_PARTS];
  return mesh->face[first].part == WHOLE_SIDE || mesh_role(mesh, cell, side) == MINUS ||
         mesh_side_faces(mesh, cell, side, face) == side_corners(mesh->dim);
}

static Point position_on(const Mesh *mesh, const Face *face, int role, Point along) {
  return mesh_map(mesh, face->cell[role], face_point(mesh->dim, face, role, along)).at;
}

/* From the minus cell's side to the plus cell's, by their diagonals. */
static Rotation rotation_of(const Mesh *mesh, const Face *face) {
  Point diagonal[2][2];
  for (int role = MINUS; role <= PLUS; role++)
    for (int k = 0; k < 2; k++)
      diagonal[role][k] =
          k == mesh->dim - 1 ? ALONG_Z
                             : point_minus(position_on(mesh, face, role, (Point){{1, 2 * k - 1}}),
                                           position_on(mesh, face, role, (Point){{-1, 1 - 2 * k}}));
  return rotation_between(diagonal[MINUS], diagonal[PLUS]);
}

static bool is_periodic(const Mesh *mesh, const Face *face) {
  bool differs = false;
  for (int k = 0; k < side_corners(mesh->dim) && face->boundary == NONE; k++)
    differs |= face_corner(face, PLUS, k) != NONE &&
               mesh->cell[face->cell[MINUS]].vertex[face_corner(face, MINUS, k)] !=
                   mesh->cell[face->cell[PLUS]].vertex[face_corner(face, PLUS, k)];
  return differs;
}

/* False unless the face is periodic by rotation. */
static bool find_rotation(const Mesh *mesh, const Face *face, Rotation *rotation) {
  if (mesh->dim == 1 || !is_periodic(mesh, face)) return false;
  *rotation = rotation_of(mesh, face);
  return rotation_counts(rotation);
}

static bool keep_rotations(Mesh *mesh, Error *error) {
  mesh->rotation = NULL;
  for (size_t f = 0; !mesh->leaf && f < (size_t)mesh->face_count; f++) {
    Rotation rotation;
    if (!find_rotation(mesh, &mesh->face[f], &rotation)) continue;
    if (!mesh->rotation)
      mesh->rotation = POOL_TAKE(&mesh->pool, Rotation, 2 * (size_t)mesh->face_count);
    if (!pool_check(&mesh->pool, error)) return false;
    mesh->rotation[2 * f + PLUS] = rotation;
    mesh->rotation[2 * f + MINUS] = rotation_inverse(rotation);
  }
  return true;
}

/* The two sides of a face are one curve or surface, or one is the other shifted or turned, and
 * their cells lie on opposite sides of it. Three points in each direction fix a side. */
static bool sides_match(const Mesh *mesh, const Face *face) {
  if (mesh->dim == 1) return face->side[MINUS] == 1 && face->side[PLUS] == 0;
  const double tolerance = 1e-6; /* of the face's size: mesh files round their coordinates */
  const Point middle = position_on(mesh, face, MINUS, ORIGIN);
  const Point image = position_on(mesh, face, PLUS, ORIGIN);
  Rotation rotation;
  const bool turns = find_rotation(mesh, face, &rotation);
  double gap = 0, size = 0;
  for (int j = 2 - mesh->dim; j <= mesh->dim - 2; j++)
    for (int i = -1; i <= 1; i++) {
      if (i == 0 && j == 0) continue;
      const Point along = {{i, j}},
                  arm = point_minus(position_on(mesh, face, MINUS, along), middle);
      gap += point_distance(point_minus(position_on(mesh, face, PLUS, along), image),
                            turns ? rotated(&rotation, arm) : arm);
      size += point_length(arm);
    }
  return sides_can_meet(face->side[MINUS], face->side[PLUS], face->orientation) &&
         gap <= tolerance * size;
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
    for (int k = 0; k < side_corners(mesh->dim); k++) {
      const int across = face_corner(face, PLUS, k);
      if (across == NONE) continue;
      const int a =
          lowest_twin(twin, mesh->cell[face->cell[MINUS]].vertex[face_corner(face, MINUS, k)]);
      const int b = lowest_twin(twin, mesh->cell[face->cell[PLUS]].vertex[across]);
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
        return refuse(error, "side %d of cell %lld lacks a face", side, mesh_first_cell(mesh) + c);
  join_twins(mesh);
  return keep_rotations(mesh, error);
}

bool mesh_connect(Mesh *mesh, Error *error) {
  if (mesh->cell_count < 1) return refuse(error, "the mesh has no cells");
  for (int c = 0; c < mesh->cell_count; c++)
    if (!mesh_check_cell(mesh, c, error)) return false;
  if (!mesh_link(mesh, error)) return false;
  for (int f = 0; f < mesh->face_count; f++)
    if (mesh->face[f].cell[PLUS] != NONE && !sides_match(mesh, &mesh->face[f]))
      return refuse(error, "the two sides of face %d do not match at %s", f,
                    point_text(mesh->dim, position_on(mesh, &mesh->face[f], MINUS, ORIGIN)).text);
  return true;
}

Mesh *mesh_copy(const Mesh *mesh, Error *error) {
  Mesh *copy = mesh_create((MeshSize){.dim = mesh->dim,
                                      .cells = mesh->cell_count,
                                      .vertices = mesh->vertex_count,
                                      .faces = mesh->face_count,
                                      .boundaries = mesh->boundary_count,
                                      .curved = mesh->bulge,
                                      .refined = mesh->leaf},
                           error);
  if (!copy) return NULL;
  memcpy(copy->vertex, mesh->vertex, mesh->vertex_count * sizeof *mesh->vertex);
  memcpy(copy->cell, mesh->cell, mesh->cell_count * sizeof *mesh->cell);
  memcpy(copy->face, mesh->face, mesh->face_count * sizeof *mesh->face);
  if (mesh->bulge)
    memcpy(copy->bulge, mesh->bulge, mesh->cell_count * sizeof(Point) * middle_count(mesh->dim));
  if (mesh->leaf) memcpy(copy->leaf, mesh->leaf, mesh->cell_count * sizeof *mesh->leaf);
  if (mesh->roots) copy->roots = mesh_copy(mesh->roots, error);
  for (int b = 0; b < mesh->boundary_count; b++)
    copy->boundary_name[b] = pool_copy_text(&copy->pool, mesh->boundary_name[b]);
  if ((copy->roots || !mesh->roots) && pool_check(&copy->pool, error) && mesh_link(copy, error))
    return copy;
  mesh_destroy(copy);
  return NULL;
}
