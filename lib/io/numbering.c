/* A face goes with its minus cell, and a vertex with the first cell that has it. */
#include "io/numbering.h"

/* Above every corner of a mesh of MAX_GLOBAL_CELLS, and exact as a double. */
static const GlobalIndex UNNUMBERED = 1LL << 52;

/* Lowers each vertex's value to the least that any rank has for it. The cells round a vertex are
 * joined by faces, so it comes in a few rounds. The values travel as doubles, which hold them
 * exactly. */
static void spread_least(const Mesh *mesh, GlobalIndex *value) {
  const Piece *piece = mesh->piece;
  const int each = mesh_corners(mesh);
  for (bool falls = true; falls; falls = ranks_any(piece->ranks, falls)) {
    falls = false;
    for (int k = 0; k < piece->shared_count; k++) {
      const Face *face = &mesh->face[piece->shared[k]];
      const Cell *own = &mesh->cell[face->cell[!mesh_ghost_role(mesh, face)]];
      for (int c = 0; c < each; c++)
        piece->exchange.out[(size_t)k * each + c] = (double)value[own->vertex[c]];
    }
    exchange_begin(&piece->exchange, each);
    exchange_end(&piece->exchange);
    for (int k = 0; k < piece->shared_count; k++) {
      const Face *face = &mesh->face[piece->shared[k]];
      const Cell *ghost = &mesh->cell[face->cell[mesh_ghost_role(mesh, face)]];
      for (int c = 0; c < each; c++) {
        const GlobalIndex theirs = (GlobalIndex)piece->exchange.in[(size_t)k * each + c];
        if (theirs >= value[ghost->vertex[c]]) continue;
        value[ghost->vertex[c]] = theirs;
        falls = true;
      }
    }
  }
}

/* Gives the places, which have their own numbers, the rows after those of the ranks before. */
static void line_up(SharedAxis *axis, Ranks *ranks, GlobalIndex *first) {
  ranks_line_up(ranks, axis->count, first);
  axis->length = first[ranks->count];
  for (int k = 0; k < axis->count; k++) axis->place[k].row = first[ranks->index] + k;
}

static GlobalIndex first_touch(const Mesh *mesh, int cell, int corner) {
  return (mesh_first_cell(mesh) + cell) * mesh_corners(mesh) + corner;
}

/* `number` first holds the least corner in the whole that each vertex is. The leading rank gives
 * those of the roots. */
static void number_vertices(const Mesh *mesh, SharedAxis *axis, GlobalIndex *first,
                            GlobalIndex *number) {
  Ranks *ranks = mesh_ranks(mesh);
  const int of_roots = mesh->roots->vertex_count;
  for (int v = 0; v < mesh->vertex_count; v++) number[v] = UNNUMBERED;
  for (int cell = mesh->cell_count - 1; cell >= 0; cell--)
    for (int c = mesh_corners(mesh) - 1; c >= 0; c--)
      number[mesh->cell[cell].vertex[c]] = first_touch(mesh, cell, c);
  spread_least(mesh, number);
  for (int v = 0; v < of_roots && ranks_lead(ranks); v++) axis->place[axis->count++].own = v;
  for (int cell = 0; cell < mesh->cell_count; cell++)
    for (int c = 0; c < mesh_corners(mesh); c++) {
      const int v = mesh->cell[cell].vertex[c];
      if (v >= of_roots && number[v] == first_touch(mesh, cell, c))
        axis->place[axis->count++].own = v;
    }
  for (int v = 0; v < mesh->vertex_count; v++) number[v] = v < of_roots ? v : UNNUMBERED;
  line_up(axis, ranks, first);
  for (int k = 0; k < axis->count; k++) number[axis->place[k].own] = axis->place[k].row;
  spread_least(mesh, number);
}

const GlobalIndex *share_faces_and_vertices(Share *share, const Mesh *mesh, Error *error) {
  Ranks *ranks = mesh_ranks(mesh);
  Pool *pool = &share->pool;
  SharedAxis *faces = &share->axis[AXIS_FACE], *vertices = &share->axis[AXIS_VERTEX];
  *faces = (SharedAxis){.place = POOL_TAKE(pool, Place, mesh->face_count)};
  *vertices = (SharedAxis){.place = POOL_TAKE(pool, Place, mesh->vertex_count)};
  GlobalIndex *first = POOL_TAKE(pool, GlobalIndex, ranks->count + 1);
  GlobalIndex *number = POOL_TAKE(pool, GlobalIndex, mesh->vertex_count);
  if (!ranks_agree(ranks, pool_check(pool, error), error)) return NULL;
  for (int f = 0; f < mesh->face_count; f++)
    if (!mesh_is_ghost(mesh, mesh->face[f].cell[MINUS])) faces->place[faces->count++].own = f;
  line_up(faces, ranks, first);
  number_vertices(mesh, vertices, first, number);
  return number;
}
