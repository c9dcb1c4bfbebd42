/* Each rank colours its cells, and then gives way to the ranks before it until nothing changes. */
#include "steady/colouring.h"

typedef struct {
  const Mesh *mesh;
  int *colour;
  /* [cell][most_ghost_values]: the cell and its neighbours, each as its rank times MOST_COLOURS
   * plus its colour; and then NONE. */
  int *around;
  uint64_t *banned;
} Truce;

static int tag_of(const Truce *truce, int cell) {
  const Piece *piece = truce->mesh->piece;
  return owner_among(piece->ranks, piece->first, piece->whole_cell[cell]) * MOST_COLOURS +
         truce->colour[cell];
}

static void list_around(const Truce *truce, int cell) {
  int *tag = &truce->around[(size_t)cell * most_ghost_values(truce->mesh)], count = 0;
  tag[count++] = tag_of(truce, cell);
  for (int side = 0; side < mesh_sides(truce->mesh); side++) {
    const Neighbours across = mesh_across(truce->mesh, cell, side);
    for (int k = 0; k < across.count; k++) tag[count++] = tag_of(truce, across.cell[k]);
  }
  while (count < most_ghost_values(truce->mesh)) tag[count++] = NONE;
}

static uint64_t colours_of_earlier_ranks(const Truce *truce, int cell) {
  const int *tag = &truce->around[(size_t)cell * most_ghost_values(truce->mesh)];
  uint64_t colours = 0;
  for (int k = 0; k < most_ghost_values(truce->mesh) && tag[k] != NONE; k++)
    if (tag[k] / MOST_COLOURS < truce->mesh->piece->ranks->index)
      colours |= 1ULL << tag[k] % MOST_COLOURS;
  return colours;
}

static void find_bans(const Truce *truce) {
  const Mesh *mesh = truce->mesh;
  piece_update_ghosts(mesh, truce->colour, 1);
  for (int cell = 0; cell < mesh->cell_count; cell++) list_around(truce, cell);
  piece_update_ghosts(mesh, truce->around, most_ghost_values(mesh));
  for (int cell = 0; cell < mesh->cell_count; cell++) {
    truce->banned[cell] = 0;
    for (int side = 0; side < mesh_sides(mesh); side++) {
      const Neighbours across = mesh_across(mesh, cell, side);
      for (int k = 0; k < across.count; k++)
        truce->banned[cell] |= colours_of_earlier_ranks(truce, across.cell[k]);
    }
  }
}

bool colouring_create(Colouring *colouring, const Mesh *mesh, const Graph *graph, Pool *pool,
                      Error *error) {
  Ranks *ranks = mesh_ranks(mesh);
  const size_t cells = mesh_ghost_end(mesh), shared = ranks ? cells : 0;
  Pool scratch = {0};
  const Truce truce = {.mesh = mesh,
                       .colour = POOL_TAKE(pool, int, cells),
                       .around = POOL_TAKE(&scratch, int, shared *most_ghost_values(mesh)),
                       .banned = POOL_TAKE(&scratch, uint64_t, shared)};
  const bool good =
      ranks_agree(ranks, pool_check(pool, error) && pool_check(&scratch, error), error);
  if (good) {
    graph_colour(graph, NULL, truce.colour);
    for (bool changes = ranks; changes;) {
      find_bans(&truce);
      changes = ranks_any(ranks, graph_colour(graph, truce.banned, truce.colour) > 0);
    }
    int last = 0;
    for (int cell = 0; cell < mesh->cell_count; cell++)
      if (truce.colour[cell] > last) last = truce.colour[cell];
    *colouring = (Colouring){1 + (int)ranks_largest(ranks, last), truce.colour};
  }
  pool_release(&scratch);
  return good;
}
