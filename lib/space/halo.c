#include "space/halo.h"

static int ghost_role(const Mesh *mesh, const Face *face) {
  return mesh_is_ghost(mesh, face->cell[MINUS]) ? MINUS : PLUS;
}

static int rank_across(const Mesh *mesh, int face) {
  const Piece *piece = mesh->piece;
  const int role = ghost_role(mesh, &mesh->face[face]);
  return piece_owner(piece, piece->whole->face[piece->whole_face[face]].cell[role]);
}

/* Turns the number of faces shared with each rank into the place of the first. */
static int list_peers(int ranks, int *next, Peer *peer) {
  int peers = 0;
  for (int rank = 0, first = 0; rank < ranks; rank++) {
    const int count = next[rank];
    if (count > 0) peer[peers++] = (Peer){rank, first, count};
    next[rank] = first;
    first += count;
  }
  return peers;
}

static void take_lists(Halo *halo, Pool *pool) {
  halo->face = POOL_TAKE(pool, int, halo->count);
  halo->own = POOL_TAKE(pool, CellSide, halo->count);
  halo->ghost = POOL_TAKE(pool, CellSide, halo->count);
}

bool halo_create(Halo **result, const Mesh *mesh, int widest, Pool *pool, Error *error) {
  Ranks *ranks = mesh_ranks(mesh);
  *result = NULL;
  if (!ranks) return true;
  Halo *halo = *result = POOL_TAKE(pool, Halo, 1);
  int *next = POOL_TAKE(pool, int, ranks->count);
  Peer *peer = POOL_TAKE(pool, Peer, ranks->count);
  if (!pool_check(pool, error)) return false;
  for (int f = 0; f < mesh->face_count; f++) {
    if (!mesh_is_shared(mesh, &mesh->face[f])) continue;
    next[rank_across(mesh, f)]++;
    halo->count++;
  }
  halo->sides = mesh_sides(mesh);
  take_lists(halo, pool);
  const int peers = list_peers(ranks->count, next, peer);
  if (!exchange_create(&halo->exchange, ranks, peer, peers, widest, pool, error)) return false;
  for (int f = 0; f < mesh->face_count; f++) {
    const Face *face = &mesh->face[f];
    if (!mesh_is_shared(mesh, face)) continue;
    const int k = next[rank_across(mesh, f)]++, ghost = ghost_role(mesh, face);
    halo->face[k] = f;
    halo->own[k] = (CellSide){face->cell[!ghost], face->side[!ghost]};
    halo->ghost[k] = (CellSide){face->cell[ghost], face->side[ghost]};
  }
  return true;
}

bool halo_create_part(Halo **result, const Halo *whole, Pool *pool, Error *error) {
  *result = NULL;
  if (!whole) return true;
  Halo *part = *result = POOL_TAKE(pool, Halo, 1);
  if (!pool_check(pool, error)) return false;
  *part = *whole;
  take_lists(part, pool);
  part->exchange.peer = POOL_TAKE(pool, Peer, whole->exchange.peers);
  part->count = part->exchange.peers = 0;
  return pool_check(pool, error);
}

void halo_select(Halo *part, const Halo *whole, FaceTest *is_chosen, const void *context) {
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
  return ((size_t)(at.cell / LANES) * blocks + at.side % blocks) * width;
}

static void begin(const Halo *halo, const Vec *array, int blocks, int width) {
  double *out = halo->exchange.out;
  for (int k = 0; k < halo->count; k++) {
    const Vec *block = &array[block_of(halo->own[k], blocks, width)];
    const int lane = halo->own[k].cell % LANES;
    for (int i = 0; i < width; i++) *out++ = block[i][lane];
  }
  exchange_begin(&halo->exchange, width);
}

static void end(const Halo *halo, Vec *array, int blocks, int width) {
  exchange_end(&halo->exchange);
  const double *in = halo->exchange.in;
  for (int k = 0; k < halo->count; k++) {
    Vec *block = &array[block_of(halo->ghost[k], blocks, width)];
    const int lane = halo->ghost[k].cell % LANES;
    for (int i = 0; i < width; i++) block[i][lane] = *in++;
  }
}

void halo_sweep_faces(const Halo *halo, Vec *array, int width, Task task, int shared, int count) {
  if (halo) begin(halo, array, halo->sides, width);
  parallel_sweep(task, shared, count);
  if (halo) end(halo, array, halo->sides, width);
  parallel_sweep(task, 0, shared);
}

void halo_begin_cells(const Halo *halo, const Vec *array, int width) {
  if (halo) begin(halo, array, 1, width);
}

void halo_end_cells(const Halo *halo, Vec *array, int width) {
  if (halo) end(halo, array, 1, width);
}

void halo_update_cells(const Halo *halo, Vec *array, int width) {
  halo_begin_cells(halo, array, width);
  halo_end_cells(halo, array, width);
}
