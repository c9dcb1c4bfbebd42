/* The reconstructions v̂, f̂ and σ̂ of the paper's section 5, kept as their values on the faces. They
 * are of the solution as the last step left it: with that step's model and, for Richtmyer's flux,
 * its size. */
#pragma once

#include "scheme/scheme.h"

typedef struct {
  FaceValues faces;
  BatchList written; /* the face batches in which the viscous values need not be 0 */
} Reconstruction;

bool reconstruction_allocate(Reconstruction *reconstruction, State *state, Error *error);

/* For a caller that fills the faces itself. */
void reconstruction_expect_values(Reconstruction *reconstruction, const State *state);

/* The scheme's arena, with the memory of a reconstruction that is about to lose its meaning. */
Arena arena_with_reconstruction(const Scheme *scheme, const Reconstruction *reconstruction);

/* Collective. */
bool reconstruct(Scheme *scheme, Reconstruction *reconstruction, Error *error);

/* How v̂ departs from v_h along a line to meet the face states. In 1D it has degree q+1 and keeps
 * the moments up to q-1; in 2D and 3D it has degree q+2 and keeps the values at the nodes. */
static inline CorrectionKind solution_correction(int dim) {
  return dim == 1 ? CORRECTION_RADAU : CORRECTION_LAGRANGE;
}
