/* Colours of cells such that no cell has two alike among itself and its neighbours. All ranks move
 * their cells of a colour at once, so that holds across ranks too. */
#pragma once

#include "linear/colours.h"
#include "mesh/piece.h"

typedef struct {
  int count; /* on all ranks */
  int *of_cell;
} Colouring;

/* The graph is that of this rank's cells. Collective. */
bool colouring_create(Colouring *colouring, const Mesh *mesh, const Graph *graph, Pool *pool,
                      Error *error);
