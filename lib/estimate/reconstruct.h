/* The reconstructions v̂, f̂ and σ̂ of the paper's section 5, kept as their values on the faces and
 * at the vertices. They are of the solution as the last step left it: with that step's model and,
 * for Richtmyer's flux, its size. */
#pragma once

#include "dg/scheme.h"

typedef struct {
  Scheme *scheme;
  int *votes; /* by vertex: how many values its average takes; negative on the boundary */
} Reconstructor;

bool reconstructor_create(Reconstructor *reconstructor, Scheme *scheme, Pool *pool, Error *error);

bool reconstruct(const Reconstructor *reconstructor, Error *error);

/* A part of that: sets state->corners from the scheme's traces and state->faces.state. The state
 * may be a copy of the scheme's that has other arrays. */
void reconstruct_corners(const Reconstructor *reconstructor, const State *state);

/* How v̂ departs from v_h along a line to meet the face states. In 1D it has degree q+1 and keeps
 * the moments up to q-1; in 2D it has degree q+2 and keeps the values at the nodes. */
static inline CorrectionKind solution_correction(int dim) {
  return dim == 1 ? CORRECTION_RADAU : CORRECTION_LAGRANGE;
}
