/* One rank's piece of a mesh. Every rank keeps the whole mesh, which is small beside the solution,
 * and works on a piece, which is a Mesh of its own.
 *
 * A piece's cells are a stretch of the whole's, and its faces are all of theirs, in the same order.
 * The cell across a face from them is a ghost if another rank has it. Ghosts are numbered from the
 * next multiple of LANES on, and know only the faces that they share with the piece. */
#pragma once

#include "base/ranks.h"
#include "mesh/mesh.h"

typedef struct Piece {
  Ranks *ranks;
  Mesh *whole;     /* the piece owns it, and borrows its vertices and names */
  int *first;      /* by rank: its first cell in the whole; and then the number of cells */
  int *whole_face; /* by face */
  int ghost_end;
} Piece;

/* Takes over the whole, even if it fails. A piece may have no cells. */
Mesh *piece_cut(Mesh *whole, Ranks *ranks, const int *first, Error *error);

/* The rank that has a cell of the whole. */
int piece_owner(const Piece *piece, int cell);

/* These serve a mesh that is whole too. */

static inline Ranks *mesh_ranks(const Mesh *mesh) {
  return mesh->piece ? mesh->piece->ranks : NULL;
}

static inline const Mesh *mesh_whole(const Mesh *mesh) {
  return mesh->piece ? mesh->piece->whole : mesh;
}

/* The number that its cell 0 has in the whole. */
static inline int mesh_first_cell(const Mesh *mesh) {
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

/* The first in the whole of the cells that the ranks name in their pieces; NONE if all name NONE.
 * Collective. */
int mesh_first_named(const Mesh *mesh, int cell);
