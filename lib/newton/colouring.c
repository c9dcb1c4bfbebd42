/* Each rank colours its cells, and then gives way to the ranks before it until nothing changes. */
#include "newton/colouring.h"

/* What finds the colours that a cell may not have, since an earlier rank uses them within two
 * faces. */
typedef struct {
  const Mesh *mesh;
  int *colour;
  /* [cell][most_ghost_values]: the cell and its neighbours, each as its rank times MOST_COLOURS
   * plus its colour; and then NONE. */
  int *around;
  uint64_t *banned; /* by cell: a bit for each such colour */
} Conflicts;

static int tag_of(const Conflicts *conflicts, int cell) {
  const Piece *piece = conflicts->mesh->piece;
  return owner_among(piece->ranks, piece->first, piece->whole_cell[cell]) * MOST_COLOURS +
         conflicts->colour[cell];
}

static void list_around(const Conflicts *conflicts, int cell) {
  int *tag = &conflicts->around[(size_t)cell * most_ghost_values(conflicts->mesh)], count = 0;
  tag[count++] = tag_of(conflicts, cell);
  for (int side = 0; side < mesh_sides(conflicts->mesh); side++) {
    const Neighbours across = mesh_across(conflicts->mesh, cell, side);
    for (int k = 0; k < across.count; k++) tag[count++] = tag_of(conflicts, across.cell[k]);
  }
  while (count < most_ghost_values(conflicts->mesh)) tag[count++] = NONE;
}

static uint64_t colours_of_earlier_ranks(const Conflicts *conflicts, int cell) {
  const int *tag = &conflicts->around[(size_t)cell * most_ghost_values(conflicts->mesh)];
  uint64_t colours = 0;
  for (int k = 0; k < most_ghost_values(conflicts->mesh) && tag[k] != NONE; k++)
    if (tag[k] / MOST_COLOURS < conflicts->mesh->piece->ranks->index)
      colours |= 1ULL << tag[k] % MOST_COLOURS;
  return colours;
}

static void find_bans(const Conflicts *conflicts) {
  const Mesh *mesh = conflicts->mesh;
  piece_update_ghosts(mesh, conflicts->colour, 1);
  for (int cell = 0; cell < mesh->cell_count; cell++) list_around(conflicts, cell);
  piece_update_ghosts(mesh, conflicts->around, most_ghost_values(mesh));
  for (int cell = 0; cell < mesh->cell_count; cell++) {
    conflicts->banned[cell] = 0;
    for (int side = 0; side < mesh_sides(mesh); side++) {
      const Neighbours across = mesh_across(mesh, cell, side);
      for (int k = 0; k < across.count; k++)
        conflicts->banned[cell] |= colours_of_earlier_ranks(conflicts, across.cell[k]);
    }
  }
}

bool colouring_create(Colouring *colouring, const Mesh *mesh, const Graph *graph, Pool *pool,
                      Error *error) {
  Ranks *ranks = mesh_ranks(mesh);
  const size_t cells = mesh_ghost_end(mesh), shared = ranks ? cells : 0;
  Pool scratch = {0};
  const Conflicts conflicts = {.mesh = mesh,
                               .colour = POOL_TAKE(pool, int, cells),
                               .around = POOL_TAKE(&scratch, int, shared *most_ghost_values(mesh)),
                               .banned = POOL_TAKE(&scratch, uint64_t, shared)};
  const bool good = ranks_agree(ranks,
                                pool_check(pool, error) && pool_check(&scratch, error) &&
                                    graph_colour(graph, conflicts.colour, error),
                                error);
  if (good) {
    for (bool changes = ranks; changes;) {
      find_bans(&conflicts);
      changes = ranks_any(ranks, graph_recolour(graph, conflicts.banned, conflicts.colour) > 0);
    }
    int last = 0;
    for (int cell = 0; cell < mesh->cell_count; cell++)
      if (conflicts.colour[cell] > last) last = conflicts.colour[cell];
    *colouring = (Colouring){1 + (int)ranks_largest(ranks, last), conflicts.colour};
  }
  pool_release(&scratch);
  return good;
}
