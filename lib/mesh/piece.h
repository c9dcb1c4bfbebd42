/* One rank's piece of a mesh, which is a Mesh of its own. No rank has the whole.
 *
 * A piece's cells are a stretch of the whole's. It always has leaves and all the roots, even if
 * nothing is refined. Its faces are all those of its cells, in the order of their minus cells in
 * the whole. The cell across a face from them is a ghost if another rank has it. Ghosts are
 * numbered from the next multiple of LANES on, in the order of the whole, and know only the faces
 * that they share with the piece. A piece may have no cells. */
#pragma once

#include "base/exchange.h"
#include "mesh/map.h"

/* Of a whole mesh. A double then counts its corners exactly, and a GlobalIndex its file's bytes. */
static const double MAX_GLOBAL_CELLS = 1e13;

/* The most values to a cell that piece_update_ghosts passes: its own, and one for each neighbour.
 */
static inline int most_ghost_values(const Mesh *mesh) {
  return 1 + mesh_sides(mesh) * side_corners(mesh->dim);
}

typedef struct Piece {
  Ranks *ranks;
  GlobalIndex *first;      /* by rank: its first cell in the whole; and then the number of cells */
  GlobalIndex *whole_cell; /* by cell, with the ghosts */
  int ghost_end;
  /* The rest is set by piece_meet_neighbours. */
  int shared_count;
  int *shared;       /* the faces with ghosts, by the exchange's peers */
  Exchange exchange; /* with an item for each of those */
  Extent extent;     /* of the whole */
} Piece;

/* Completes a piece that is linked. Collective. */
bool piece_meet_neighbours(Mesh *mesh, Error *error);

/* The rank that has an item, if rank r has those from first[r] up to first[r + 1]. */
int owner_among(const Ranks *ranks, const GlobalIndex *first, GlobalIndex item);

/* The number in the piece of a cell of the whole, which may be a ghost; or NONE. */
int piece_find_cell(const Mesh *mesh, GlobalIndex whole_cell);

/* These serve a mesh that is whole too. */

static inline Ranks *mesh_ranks(const Mesh *mesh) {
  return mesh->piece ? mesh->piece->ranks : NULL;
}

/* The box round the vertices, of all ranks. */
Extent mesh_extent(const Mesh *mesh);

/* The cells of all ranks. */
static inline GlobalIndex mesh_cell_total(const Mesh *mesh) {
  return mesh->piece ? mesh->piece->first[mesh->piece->ranks->count] : mesh->cell_count;
}

/* The number that its cell 0 has in the whole. */
static inline GlobalIndex mesh_first_cell(const Mesh *mesh) {
  return mesh->piece ? mesh->piece->first[mesh->piece->ranks->index] : 0;
}

/* The length of an array by cell that has room for the ghosts. */
static inline int mesh_ghost_end(const Mesh *mesh) {
  return mesh->piece ? mesh->piece->ghost_end : mesh->cell_count;
}

static inline bool mesh_is_ghost(const Mesh *mesh, int cell) { return cell >= mesh->cell_count; }

/* Whether two ranks have a face. */
static inline bool mesh_is_shared(const Mesh *mesh, const Face *face) {
  return mesh_is_ghost(mesh, face->cell[MINUS]) || mesh_is_ghost(mesh, face->cell[PLUS]);
}

static inline int mesh_shared_count(const Mesh *mesh) {
  return mesh->piece ? mesh->piece->shared_count : 0;
}

/* MINUS or PLUS: what the ghost is to a shared face. */
static inline int mesh_ghost_role(const Mesh *mesh, const Face *face) {
  return mesh_is_ghost(mesh, face->cell[MINUS]) ? MINUS : PLUS;
}

/* The rest is collective. */

/* In an array of `width` values to a cell, brings the ghosts those of their own ranks. The
 * solution's arrays have space/ghosts.h. */
void piece_update_ghosts(const Mesh *mesh, int *values, int width);

/* The first in the whole of the cells that the ranks name in their pieces; NONE if all name NONE.
 */
GlobalIndex mesh_first_named(const Mesh *mesh, int cell);

/* Of a cell that all ranks name by its number in the whole. */
Point mesh_centre_in_whole(const Mesh *mesh, GlobalIndex whole_cell);
