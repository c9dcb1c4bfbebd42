/* Brings a piece's ghosts what their own ranks know of them. Both ranks of a shared face list it in
 * the same place, so the messages hold values alone. A NULL halo, that of a whole mesh, does
 * nothing; otherwise all neighbours must call too. */
#pragma once

#include "base/exchange.h"
#include "base/parallel.h"
#include "base/vec.h"
#include "mesh/piece.h"

typedef struct {
  int cell, side;
} CellSide;

typedef struct {
  int count;
  int *face;             /* the shared faces, by neighbouring rank */
  CellSide *own, *ghost; /* of each */
  int sides;
  Exchange exchange;
} Halo;

/* For up to `widest` Vecs to a block. */
bool halo_create(Halo **halo, const Mesh *mesh, int widest, Pool *pool, Error *error);

/* A halo for some of the faces of another, whose buffers it borrows. It starts with none. */
bool halo_create_part(Halo **part, const Halo *whole, Pool *pool, Error *error);

/* Chooses them. Both ranks of a face must decide alike. */
typedef bool FaceTest(const void *context, int face);
void halo_select(Halo *part, const Halo *whole, FaceTest *is_chosen, const void *context);

/* For an array with a block of `width` Vecs to each side of each cell batch. Runs a task on `count`
 * face batches, of which only the first `shared` read ghosts: the others while the values travel.
 */
void halo_sweep_faces(const Halo *halo, Vec *array, int width, Task task, int shared, int count);

/* For an array with a block to each cell batch. Work that leaves the ghosts alone may go on between
 * the first two, which the third calls in turn. */
void halo_begin_cells(const Halo *halo, const Vec *array, int width);
void halo_end_cells(const Halo *halo, Vec *array, int width);
void halo_update_cells(const Halo *halo, Vec *array, int width);
