/* Brings a piece's ghosts what their own ranks know of them. A whole mesh has NULL for them, which
 * does nothing; otherwise all neighbours must call too. */
#pragma once

#include "base/exchange.h"
#include "base/parallel.h"
#include "base/vec.h"
#include "mesh/piece.h"

typedef struct {
  int cell, slot, side;
} CellSide;

typedef struct {
  int count;
  int *face;             /* the shared faces, by neighbouring rank */
  CellSide *own, *ghost; /* of each */
  int sides;
  Exchange exchange;
} Ghosts;

/* For up to `widest` Vecs to a block. */
bool ghosts_create(Ghosts **ghosts, const Mesh *mesh, const int *cell_slot, int widest, Pool *pool,
                   Error *error);

/* The ghosts of some of the faces of others, whose buffers they borrow. They start with none. */
bool ghosts_create_part(Ghosts **part, const Ghosts *whole, Pool *pool, Error *error);

/* Chooses them. Both ranks of a face must decide alike. */
typedef bool FaceTest(const void *context, int face);
void ghosts_select(Ghosts *part, const Ghosts *whole, FaceTest *is_chosen, const void *context);

/* For an array with a block of `width` Vecs to each side of each cell batch. Runs a task on `count`
 * face batches, of which only the first `shared` read ghosts: the others while the values travel.
 */
void ghosts_sweep_faces(const Ghosts *ghosts, Vec *array, int width, Task task, int shared,
                        int count);

/* For an array with a block to each cell batch. */
void ghosts_update_cells(const Ghosts *ghosts, Vec *array, int width);

/* For an array with a number to each cell, in the order of the mesh. */
void ghosts_update_numbers(const Ghosts *ghosts, double *by_cell);
