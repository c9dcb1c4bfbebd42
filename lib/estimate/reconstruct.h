/* The reconstructions v̂, f̂ and σ̂ of the paper's section 5, kept as their values on the faces. They
 * are of the solution as the last step left it: with that step's model and, for Richtmyer's flux,
 * its size. */
#pragma once

#include "scheme/scheme.h"

typedef struct {
  Scheme *scheme;
  BatchList written; /* the face batches in which the state may have viscous values */
} Reconstructor;

bool reconstructor_create(Reconstructor *reconstructor, Scheme *scheme, Pool *pool, Error *error);

/* Collective. */
bool reconstruct(Reconstructor *reconstructor, Error *error);

/* How v̂ departs from v_h along a line to meet the face states. In 1D it has degree q+1 and keeps
 * the moments up to q-1; in 2D and 3D it has degree q+2 and keeps the values at the nodes. */
static inline CorrectionKind solution_correction(int dim) {
  return dim == 1 ? CORRECTION_RADAU : CORRECTION_LAGRANGE;
}
