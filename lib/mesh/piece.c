#include "mesh/piece.h"

#include <string.h>

#include "base/vec.h"

/* The cells of the whole from `begin` up to `end`, and their ghosts. */
typedef struct {
  const Mesh *whole;
  int begin, end;
  int *place; /* by cell of the whole: 1 + its number as a ghost, or 0 */
  int faces, ghost_end;
} Cut;

static bool owns(const Cut *cut, int cell) { return cell >= cut->begin && cell < cut->end; }

static bool touches(const Cut *cut, const Face *face) {
  return owns(cut, face->cell[MINUS]) || owns(cut, face->cell[PLUS]);
}

static void number_ghosts(Cut *cut) {
  cut->ghost_end = (cut->end - cut->begin + LANES - 1) / LANES * LANES;
  for (int f = 0; f < cut->whole->face_count; f++) {
    const Face *face = &cut->whole->face[f];
    if (!touches(cut, face)) continue;
    cut->faces++;
    for (int role = MINUS; role <= PLUS; role++) {
      const int cell = face->cell[role];
      if (cell != NONE && !owns(cut, cell) && !cut->place[cell])
        cut->place[cell] = ++cut->ghost_end;
    }
  }
}

static void copy_cell(const Mesh *whole, int from, Mesh *mesh, int to) {
  memcpy(mesh->cell[to].vertex, whole->cell[from].vertex, sizeof mesh->cell->vertex);
  if (whole->bulge) mesh->bulge[to] = whole->bulge[from];
  if (whole->leaf) mesh->leaf[to] = whole->leaf[from];
}

static void copy_face(const Cut *cut, int from, Mesh *mesh, int to) {
  Face *face = &mesh->face[to];
  *face = cut->whole->face[from];
  mesh->piece->whole_face[to] = from;
  for (int role = MINUS; role <= PLUS && face->cell[role] != NONE; role++) {
    const int cell = face->cell[role];
    face->cell[role] = owns(cut, cell) ? cell - cut->begin : cut->place[cell] - 1;
    if (!owns(cut, cell)) copy_cell(cut->whole, cell, mesh, face->cell[role]);
    *mesh_face_link(mesh, face, role) = to;
  }
}

static void fill(const Cut *cut, Mesh *mesh) {
  const Mesh *whole = cut->whole;
  mesh_unlink(mesh);
  mesh->cell_count = cut->end - cut->begin;
  mesh->vertex_count = whole->vertex_count;
  mesh->vertex = whole->vertex;
  mesh->vertex_twin = whole->vertex_twin;
  mesh->boundary_name = whole->boundary_name;
  for (int cell = 0; cell < mesh->cell_count; cell++)
    copy_cell(whole, cut->begin + cell, mesh, cell);
  for (int f = 0, count = 0; f < whole->face_count; f++)
    if (touches(cut, &whole->face[f])) copy_face(cut, f, mesh, count++);
}

static Mesh *create(Cut *cut, Mesh *whole, Ranks *ranks, const int *first, Error *error) {
  number_ghosts(cut);
  Mesh *mesh = mesh_create((MeshSize){whole->dim, cut->ghost_end, 0, cut->faces,
                                      whole->boundary_count, whole->bulge, whole->leaf},
                           error);
  if (!mesh) return NULL;
  const Piece piece = {ranks, whole, POOL_TAKE(&mesh->pool, int, ranks->count + 1),
                       POOL_TAKE(&mesh->pool, int, cut->faces), cut->ghost_end};
  Piece *own = POOL_TAKE(&mesh->pool, Piece, 1);
  if (!pool_check(&mesh->pool, error)) {
    mesh_destroy(mesh);
    return NULL;
  }
  *own = piece;
  mesh->piece = own;
  memcpy(piece.first, first, (ranks->count + 1) * sizeof *first);
  fill(cut, mesh);
  return mesh;
}

Mesh *piece_cut(Mesh *whole, Ranks *ranks, const int *first, Error *error) {
  Pool scratch = {0};
  Cut cut = {whole, first[ranks->index], first[ranks->index + 1],
             .place = POOL_TAKE(&scratch, int, whole->cell_count)};
  Mesh *mesh = pool_check(&scratch, error) ? create(&cut, whole, ranks, first, error) : NULL;
  pool_release(&scratch);
  if (!mesh) mesh_destroy(whole);
  return mesh;
}

int piece_owner(const Piece *piece, int cell) {
  int low = 0, high = piece->ranks->count;
  while (high - low > 1) {
    const int middle = (low + high) / 2;
    *(piece->first[middle] <= cell ? &low : &high) = middle;
  }
  return low;
}

int mesh_first_named(const Mesh *mesh, int cell) {
  const double first =
      -ranks_largest(mesh_ranks(mesh), cell == NONE ? -HUGE_VAL : -(mesh_first_cell(mesh) + cell));
  return isinf(first) ? NONE : (int)first;
}
