#include "dg/halo.h"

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
  halo->own = POOL_TAKE(pool, CellSide, halo->count);
  halo->ghost = POOL_TAKE(pool, CellSide, halo->count);
  const int peers = list_peers(ranks->count, next, peer);
  if (!exchange_create(&halo->exchange, ranks, peer, peers, widest, pool, error)) return false;
  for (int f = 0; f < mesh->face_count; f++) {
    const Face *face = &mesh->face[f];
    if (!mesh_is_shared(mesh, face)) continue;
    const int k = next[rank_across(mesh, f)]++, ghost = ghost_role(mesh, face);
    halo->own[k] = (CellSide){face->cell[!ghost], face->side[!ghost]};
    halo->ghost[k] = (CellSide){face->cell[ghost], face->side[ghost]};
  }
  return true;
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

void halo_begin_sides(const Halo *halo, const Vec *array, int width) {
  if (halo) begin(halo, array, halo->sides, width);
}

void halo_end_sides(const Halo *halo, Vec *array, int width) {
  if (halo) end(halo, array, halo->sides, width);
}

void halo_update_cells(const Halo *halo, Vec *array, int width) {
  if (!halo) return;
  begin(halo, array, 1, width);
  end(halo, array, 1, width);
}
