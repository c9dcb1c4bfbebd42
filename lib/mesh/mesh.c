#include "mesh/mesh.h"

#include <math.h>

#include "mesh/map.h"

Mesh *mesh_create(MeshSize size, Error *error) {
  Mesh *mesh = POOL_NEW(Mesh, error);
  if (!mesh) return NULL;
  mesh->dim = size.dim;
  mesh->cell_count = mesh->owned_count = size.cells;
  mesh->vertex_count = size.vertices;
  mesh->face_count = size.faces;
  mesh->boundary_count = size.boundaries;
  mesh->vertex = POOL_TAKE(&mesh->pool, Point, size.vertices);
  mesh->vertex_twin = POOL_TAKE(&mesh->pool, int, size.vertices);
  mesh->cell = POOL_TAKE(&mesh->pool, Cell, size.cells);
  mesh->face = POOL_TAKE(&mesh->pool, Face, size.faces);
  mesh->boundary_name = POOL_TAKE(&mesh->pool, const char *, size.boundaries);
  if (pool_check(&mesh->pool, error)) return mesh;
  mesh_destroy(mesh);
  return NULL;
}

void mesh_destroy(Mesh *mesh) {
  if (mesh) pool_release(&mesh->pool);
}

static bool within(int index, int count) { return index >= 0 && index < count; }

static bool check_cell(const Mesh *mesh, int c, Error *error) {
  for (int k = 0; k < mesh_corners(mesh); k++)
    if (!within(mesh->cell[c].vertex[k], mesh->vertex_count))
      return refuse(error, "cell %d has a vertex that does not exist", c);
  for (int k = 0; k < mesh_corners(mesh); k++) {
    const Mapped map = mesh_map(mesh, c, (Point){{k & 1 ? 1 : -1, k & 2 ? 1 : -1}});
    if (!(map.jacobian > 0) || !isfinite(map.jacobian))
      return refuse(error, "cell %d is inverted or has no size at %s", c,
                    point_text(mesh->dim, map.at).text);
  }
  return true;
}

static bool attach_face(Mesh *mesh, int f, Error *error) {
  const Face *face = &mesh->face[f];
  const bool inner = face->cell[PLUS] != NONE;
  if (inner ? face->boundary != NONE : !within(face->boundary, mesh->boundary_count))
    return refuse(error, "face %d needs either a second cell or a boundary", f);
  for (int role = MINUS; role <= (inner ? PLUS : MINUS); role++) {
    const int cell = face->cell[role], side = face->side[role];
    if (!within(cell, mesh->cell_count) || !within(side, mesh_sides(mesh)))
      return refuse(error, "face %d has a cell or a side that does not exist", f);
    if (mesh->cell[cell].face[side] != NONE)
      return refuse(error, "side %d of cell %d has two faces", side, cell);
    mesh->cell[cell].face[side] = f;
  }
  return true;
}

/* The vertex at one end of a face, as one of its two cells has it. */
static int face_vertex(const Mesh *mesh, const Face *face, int role, int end) {
  if (mesh->dim == 1) return mesh->cell[face->cell[role]].vertex[face->side[role]];
  const int own_end = role == PLUS && face->flipped ? 1 - end : end;
  return mesh->cell[face->cell[role]].vertex[side_corner(face->side[role], own_end)];
}

/* The two sides of a face are one segment, or one is the other shifted by a period, and their
 * cells lie on opposite sides of it. */
static bool sides_match(const Mesh *mesh, const Face *face) {
  if (mesh->dim == 1) return face->side[MINUS] == 1 && face->side[PLUS] == 0;
  const double tolerance = 1e-6; /* of the face's length: mesh files round their coordinates */
  Point span[2];
  bool anticlockwise[2];
  for (int role = MINUS; role <= PLUS; role++) {
    const Point a = mesh->vertex[face_vertex(mesh, face, role, 0)];
    const Point b = mesh->vertex[face_vertex(mesh, face, role, 1)];
    span[role] = (Point){{b.x[0] - a.x[0], b.x[1] - a.x[1]}};
    anticlockwise[role] = face->side[role] == 1 || face->side[role] == 2;
  }
  const double gap = hypot(span[0].x[0] - span[1].x[0], span[0].x[1] - span[1].x[1]);
  return (anticlockwise[MINUS] == anticlockwise[PLUS]) == face->flipped &&
         gap <= tolerance * hypot(span[0].x[0], span[0].x[1]);
}

static int lowest_twin(const int *twin, int vertex) {
  while (twin[vertex] != vertex) vertex = twin[vertex];
  return vertex;
}

static bool join_twins(Mesh *mesh, Error *error) {
  int *twin = mesh->vertex_twin;
  for (int v = 0; v < mesh->vertex_count; v++) twin[v] = v;
  for (int f = 0; f < mesh->face_count; f++) {
    const Face *face = &mesh->face[f];
    if (face->cell[PLUS] == NONE) continue;
    if (!sides_match(mesh, face)) return refuse(error, "the two sides of face %d do not match", f);
    for (int end = 0; end < mesh->dim; end++) {
      const int a = lowest_twin(twin, face_vertex(mesh, face, MINUS, end));
      const int b = lowest_twin(twin, face_vertex(mesh, face, PLUS, end));
      twin[a > b ? a : b] = a > b ? b : a;
    }
  }
  for (int v = 0; v < mesh->vertex_count; v++) twin[v] = lowest_twin(twin, v);
  return true;
}

bool mesh_connect(Mesh *mesh, Error *error) {
  if (mesh->cell_count < 1) return refuse(error, "the mesh has no cells");
  for (int c = 0; c < mesh->cell_count; c++) {
    if (!check_cell(mesh, c, error)) return false;
    for (int side = 0; side < MAX_SIDES; side++) mesh->cell[c].face[side] = NONE;
  }
  for (int f = 0; f < mesh->face_count; f++)
    if (!attach_face(mesh, f, error)) return false;
  for (int c = 0; c < mesh->cell_count; c++)
    for (int side = 0; side < mesh_sides(mesh); side++)
      if (mesh->cell[c].face[side] == NONE)
        return refuse(error, "side %d of cell %d has no face", side, c);
  return join_twins(mesh, error);
}
