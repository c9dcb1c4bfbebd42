/* Brings a piece's ghosts what their own ranks know of them. Both ranks of a shared face list it in
 * the same place, so the messages hold values alone. A NULL halo, that of a whole mesh, does
 * nothing; otherwise all neighbours must call too. */
#pragma once

#include "base/exchange.h"
#include "base/vec.h"
#include "mesh/piece.h"

typedef struct {
  int cell, side;
} CellSide;

typedef struct {
  int count;
  CellSide *own, *ghost; /* of each shared face, by neighbouring rank */
  int sides;
  Exchange exchange;
} Halo;

/* For up to `widest` Vecs to a block. */
bool halo_create(Halo **halo, const Mesh *mesh, int widest, Pool *pool, Error *error);

/* For an array with a block of `width` Vecs to each side of each cell batch. Work that leaves the
 * ghosts alone may go on between the two. */
void halo_begin_sides(const Halo *halo, const Vec *array, int width);
void halo_end_sides(const Halo *halo, Vec *array, int width);

/* For an array with a block to each cell batch. */
void halo_update_cells(const Halo *halo, Vec *array, int width);
