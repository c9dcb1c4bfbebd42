/* v̂ at all vertices at once, for the bounds: of a whole 2D mesh without hanging faces. */
#pragma once

#include "state/state.h"

typedef struct {
  double *value; /* [vertex][field] */
  int *votes;    /* scratch, by vertex */
} VertexValues;

/* From state->u and state->faces.state. */
void reconstruct_corners(const State *state, VertexValues vertices);
