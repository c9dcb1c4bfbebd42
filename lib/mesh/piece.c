#include "mesh/piece.h"

#include "base/vec.h"

/* The last of the ascending numbers from `low` up to `high` that is at most `item`; else `low`. */
static int last_up_to(const GlobalIndex *number, int low, int high, GlobalIndex item) {
  while (high - low > 1) {
    const int middle = (low + high) / 2;
    *(number[middle] <= item ? &low : &high) = middle;
  }
  return low;
}

int owner_among(const Ranks *ranks, const GlobalIndex *first, GlobalIndex item) {
  return last_up_to(first, 0, ranks->count, item);
}

int piece_find_cell(const Mesh *mesh, GlobalIndex whole_cell) {
  const Piece *piece = mesh->piece;
  const GlobalIndex first = mesh_first_cell(mesh);
  if (whole_cell >= first && whole_cell < first + mesh->cell_count)
    return (int)(whole_cell - first);
  const int first_ghost = (mesh->cell_count + LANES - 1) / LANES * LANES;
  const int ghost = last_up_to(piece->whole_cell, first_ghost, piece->ghost_end, whole_cell);
  return ghost < piece->ghost_end && piece->whole_cell[ghost] == whole_cell ? ghost : NONE;
}

static int rank_across(const Mesh *mesh, const Face *face) {
  const Piece *piece = mesh->piece;
  return owner_among(piece->ranks, piece->first,
                     piece->whole_cell[face->cell[mesh_ghost_role(mesh, face)]]);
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

/* Both ranks of a face list it in the same place, so the messages hold values alone. */
static bool list_shared_faces(Mesh *mesh, Error *error) {
  Piece *piece = mesh->piece;
  int *next = POOL_TAKE(&mesh->pool, int, piece->ranks->count);
  Peer *peer = POOL_TAKE(&mesh->pool, Peer, piece->ranks->count);
  if (!pool_check(&mesh->pool, error)) return false;
  for (int f = 0; f < mesh->face_count; f++) {
    if (!mesh_is_shared(mesh, &mesh->face[f])) continue;
    next[rank_across(mesh, &mesh->face[f])]++;
    piece->shared_count++;
  }
  piece->shared = POOL_TAKE(&mesh->pool, int, piece->shared_count);
  const int peers = list_peers(piece->ranks->count, next, peer);
  if (!exchange_create(&piece->exchange, piece->ranks, peer, peers, most_ghost_values(mesh),
                       &mesh->pool, error))
    return false;
  for (int f = 0; f < mesh->face_count; f++)
    if (mesh_is_shared(mesh, &mesh->face[f]))
      piece->shared[next[rank_across(mesh, &mesh->face[f])]++] = f;
  return true;
}

static Extent own_extent(const Mesh *mesh) {
  Extent extent = NOWHERE;
  for (int v = 0; v < mesh->vertex_count; v++) extent_widen(&extent, mesh->vertex[v]);
  return extent;
}

Extent mesh_extent(const Mesh *mesh) {
  return mesh->piece ? mesh->piece->extent : own_extent(mesh);
}

bool piece_meet_neighbours(Mesh *mesh, Error *error) {
  Piece *piece = mesh->piece;
  if (!ranks_agree(piece->ranks, list_shared_faces(mesh, error), error)) return false;
  const Extent own = own_extent(mesh);
  for (int d = 0; d < MAX_DIM; d++) {
    double outermost[] = {-own.low.x[d], own.high.x[d]};
    ranks_max(piece->ranks, outermost, 2);
    piece->extent.low.x[d] = -outermost[0];
    piece->extent.high.x[d] = outermost[1];
  }
  return true;
}

void piece_update_ghosts(const Mesh *mesh, int *values, int width) {
  const Piece *piece = mesh->piece;
  if (!piece) return;
  for (int k = 0; k < piece->shared_count; k++) {
    const Face *face = &mesh->face[piece->shared[k]];
    const size_t own = face->cell[!mesh_ghost_role(mesh, face)];
    for (int i = 0; i < width; i++) piece->exchange.out[k * width + i] = values[own * width + i];
  }
  exchange_begin(&piece->exchange, width);
  exchange_end(&piece->exchange);
  for (int k = 0; k < piece->shared_count; k++) {
    const Face *face = &mesh->face[piece->shared[k]];
    const size_t ghost = face->cell[mesh_ghost_role(mesh, face)];
    for (int i = 0; i < width; i++)
      values[ghost * width + i] = (int)piece->exchange.in[k * width + i];
  }
}

GlobalIndex mesh_first_named(const Mesh *mesh, int cell) {
  const double first = -ranks_largest(
      mesh_ranks(mesh), cell == NONE ? -HUGE_VAL : -(double)(mesh_first_cell(mesh) + cell));
  return isinf(first) ? NONE : (GlobalIndex)first;
}

Point mesh_centre_in_whole(const Mesh *mesh, GlobalIndex whole_cell) {
  const GlobalIndex cell = whole_cell - mesh_first_cell(mesh);
  Point centre =
      cell >= 0 && cell < mesh->cell_count ? mesh_cell_centre(mesh, (int)cell) : NOWHERE.high;
  ranks_max(mesh_ranks(mesh), centre.x, MAX_DIM);
  return centre;
}
