/* v̂ at all vertices at once, for the bounds: of a whole 2D mesh without hanging faces. */
#pragma once

#include "state/state.h"

typedef struct {
  double *value; /* [vertex][field] */
  int *votes;    /* scratch, by vertex */
} VertexValues;

void reconstruct_corners(const State *state, const Vec *u, const Vec *face_state,
                         VertexValues vertices);
