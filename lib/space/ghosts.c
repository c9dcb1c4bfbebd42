#include "space/ghosts.h"

static void take_lists(Ghosts *ghosts, Pool *pool) {
  ghosts->face = POOL_TAKE(pool, int, ghosts->count);
  ghosts->own = POOL_TAKE(pool, CellSide, ghosts->count);
  ghosts->ghost = POOL_TAKE(pool, CellSide, ghosts->count);
}

bool ghosts_create(Ghosts **result, const Mesh *mesh, const int *cell_slot, int widest, Pool *pool,
                   Error *error) {
  const Piece *piece = mesh->piece;
  *result = NULL;
  if (!piece) return true;
  Ghosts *ghosts = *result = POOL_TAKE(pool, Ghosts, 1);
  if (!pool_check(pool, error)) return false;
  ghosts->count = piece->shared_count;
  ghosts->sides = mesh_sides(mesh);
  take_lists(ghosts, pool);
  if (!exchange_create(&ghosts->exchange, piece->ranks, piece->exchange.peer, piece->exchange.peers,
                       widest, pool, error))
    return false;
  for (int k = 0; k < ghosts->count; k++) {
    const Face *face = &mesh->face[piece->shared[k]];
    const int ghost = mesh_ghost_role(mesh, face);
    ghosts->face[k] = piece->shared[k];
    ghosts->own[k] =
        (CellSide){face->cell[!ghost], cell_slot[face->cell[!ghost]], face->side[!ghost]};
    ghosts->ghost[k] =
        (CellSide){face->cell[ghost], cell_slot[face->cell[ghost]], face->side[ghost]};
  }
  return true;
}

bool ghosts_create_part(Ghosts **result, const Ghosts *whole, Pool *pool, Error *error) {
  *result = NULL;
  if (!whole) return true;
  Ghosts *part = *result = POOL_TAKE(pool, Ghosts, 1);
  if (!pool_check(pool, error)) return false;
  *part = *whole;
  take_lists(part, pool);
  part->exchange.peer = POOL_TAKE(pool, Peer, whole->exchange.peers);
  part->count = part->exchange.peers = 0;
  return pool_check(pool, error);
}

void ghosts_select(Ghosts *part, const Ghosts *whole, FaceTest *is_chosen, const void *context) {
  if (!whole) return;
  part->count = part->exchange.peers = 0;
  for (int p = 0; p < whole->exchange.peers; p++) {
    const Peer *peer = &whole->exchange.peer[p];
    const int first = part->count;
    for (int k = peer->first; k < peer->first + peer->count; k++) {
      if (!is_chosen(context, whole->face[k])) continue;
      part->face[part->count] = whole->face[k];
      part->own[part->count] = whole->own[k];
      part->ghost[part->count++] = whole->ghost[k];
    }
    if (part->count > first)
      part->exchange.peer[part->exchange.peers++] = (Peer){peer->rank, first, part->count - first};
  }
}

/* `blocks` is 1, or the number of sides. */
static size_t block_of(CellSide at, int blocks, int width) {
  return ((size_t)(at.slot / LANES) * blocks + at.side % blocks) * width;
}

static void begin(const Ghosts *ghosts, const Vec *array, int blocks, int width) {
  double *out = ghosts->exchange.out;
  for (int k = 0; k < ghosts->count; k++) {
    const Vec *block = &array[block_of(ghosts->own[k], blocks, width)];
    const int lane = ghosts->own[k].slot % LANES;
    for (int i = 0; i < width; i++) *out++ = block[i][lane];
  }
  exchange_begin(&ghosts->exchange, width);
}

static void end(const Ghosts *ghosts, Vec *array, int blocks, int width) {
  exchange_end(&ghosts->exchange);
  const double *in = ghosts->exchange.in;
  for (int k = 0; k < ghosts->count; k++) {
    Vec *block = &array[block_of(ghosts->ghost[k], blocks, width)];
    const int lane = ghosts->ghost[k].slot % LANES;
    for (int i = 0; i < width; i++) block[i][lane] = *in++;
  }
}

void ghosts_sweep_faces(const Ghosts *ghosts, Vec *array, int width, Task task, int shared,
                        int count) {
  if (ghosts) begin(ghosts, array, ghosts->sides, width);
  parallel_sweep(task, shared, count);
  if (ghosts) end(ghosts, array, ghosts->sides, width);
  parallel_sweep(task, 0, shared);
}

void ghosts_update_cells(const Ghosts *ghosts, Vec *array, int width) {
  if (!ghosts) return;
  begin(ghosts, array, 1, width);
  end(ghosts, array, 1, width);
}

void ghosts_update_numbers(const Ghosts *ghosts, double *by_cell) {
  if (!ghosts) return;
  for (int k = 0; k < ghosts->count; k++) ghosts->exchange.out[k] = by_cell[ghosts->own[k].cell];
  exchange_begin(&ghosts->exchange, 1);
  exchange_end(&ghosts->exchange);
  for (int k = 0; k < ghosts->count; k++) by_cell[ghosts->ghost[k].cell] = ghosts->exchange.in[k];
}
