/* A face goes with its minus cell, and a vertex with the first cell that has it. */
#include "io/numbering.h"

#include <limits.h>

/* Lowers each vertex's value to the least that any rank has for it. The cells round a vertex are
 * joined by faces, so it comes in a few rounds. `corners` is room by cell and corner. */
static void spread_least(const Mesh *mesh, int *value, int *corners) {
  const int each = mesh_corners(mesh);
  for (bool falls = true; falls; falls = ranks_any(mesh_ranks(mesh), falls)) {
    falls = false;
    for (int k = 0; k < mesh_shared_count(mesh); k++) {
      const Face *face = &mesh->face[mesh->piece->shared[k]];
      const size_t own = face->cell[!mesh_ghost_role(mesh, face)];
      for (int c = 0; c < each; c++) corners[own * each + c] = value[mesh->cell[own].vertex[c]];
    }
    piece_update_ghosts(mesh, corners, each);
    for (int k = 0; k < mesh_shared_count(mesh); k++) {
      const Face *face = &mesh->face[mesh->piece->shared[k]];
      const size_t ghost = face->cell[mesh_ghost_role(mesh, face)];
      for (int c = 0; c < each; c++) {
        int *least = &value[mesh->cell[ghost].vertex[c]];
        if (corners[ghost * each + c] >= *least) continue;
        *least = corners[ghost * each + c];
        falls = true;
      }
    }
  }
}

/* Gives the places, which have their own numbers, the rows after those of the ranks before. */
static void line_up(SharedAxis *axis, Ranks *ranks, int *first) {
  ranks_line_up(ranks, axis->count, first);
  axis->first = first;
  axis->length = first[ranks->count];
  for (int k = 0; k < axis->count; k++) axis->place[k].row = first[ranks->index] + k;
}

static int first_touch(const Mesh *mesh, int cell, int corner) {
  return (mesh_first_cell(mesh) + cell) * mesh_corners(mesh) + corner;
}

/* `number` first holds the least corner in the whole that each vertex is. The leading rank gives
 * those of the roots. */
static void number_vertices(const Mesh *mesh, SharedAxis *axis, int *first, int *number,
                            int *corners) {
  Ranks *ranks = mesh_ranks(mesh);
  const int of_roots = mesh->roots->vertex_count;
  for (int v = 0; v < mesh->vertex_count; v++) number[v] = INT_MAX;
  for (int cell = mesh->cell_count - 1; cell >= 0; cell--)
    for (int c = mesh_corners(mesh) - 1; c >= 0; c--)
      number[mesh->cell[cell].vertex[c]] = first_touch(mesh, cell, c);
  spread_least(mesh, number, corners);
  for (int v = 0; v < of_roots && ranks_lead(ranks); v++) axis->place[axis->count++].own = v;
  for (int cell = 0; cell < mesh->cell_count; cell++)
    for (int c = 0; c < mesh_corners(mesh); c++) {
      const int v = mesh->cell[cell].vertex[c];
      if (v >= of_roots && number[v] == first_touch(mesh, cell, c))
        axis->place[axis->count++].own = v;
    }
  for (int v = 0; v < mesh->vertex_count; v++) number[v] = v < of_roots ? v : INT_MAX;
  line_up(axis, ranks, first);
  for (int k = 0; k < axis->count; k++) number[axis->place[k].own] = axis->place[k].row;
  spread_least(mesh, number, corners);
}

const int *share_faces_and_vertices(Share *share, const Mesh *mesh, Error *error) {
  Ranks *ranks = mesh_ranks(mesh);
  Pool *pool = &share->pool;
  SharedAxis *faces = &share->axis[AXIS_FACE], *vertices = &share->axis[AXIS_VERTEX];
  *faces = (SharedAxis){.place = POOL_TAKE(pool, Place, mesh->face_count)};
  *vertices = (SharedAxis){.place = POOL_TAKE(pool, Place, mesh->vertex_count)};
  int *first_face = POOL_TAKE(pool, int, ranks->count + 1);
  int *first_vertex = POOL_TAKE(pool, int, ranks->count + 1);
  int *number = POOL_TAKE(pool, int, mesh->vertex_count);
  int *corners = POOL_TAKE(pool, int, (size_t)mesh_ghost_end(mesh) * mesh_corners(mesh));
  if (!ranks_agree(ranks, pool_check(pool, error), error)) return NULL;
  for (int f = 0; f < mesh->face_count; f++)
    if (!mesh_is_ghost(mesh, mesh->face[f].cell[MINUS])) faces->place[faces->count++].own = f;
  line_up(faces, ranks, first_face);
  number_vertices(mesh, vertices, first_vertex, number, corners);
  return number;
}
