/* The reconstructions as functions, one point at a time. The state is at STAGE_RECONSTRUCTED, and
 * has its corners. */
#pragma once

#include "space/evaluate.h"

/* v̂ is a tensor product of this basis of a line: the two ends' corrections, and the nodes'
 * polynomials less what they have at the ends. Index 0 and n+1 are the ends. */
typedef struct {
  Polynomial of[MAX_N + 2];
} LineBasis;

LineBasis line_basis(const Basis *basis, CorrectionKind kind, double x);

/* v̂ and its gradient. */
PointState reconstruction_at(const State *state, int cell, Point reference);

/* v̂ at a point of a hanging face: the polynomial of the coarse side, which the fine one takes. */
double reconstruction_on_hanging_face(const State *state, const Face *face, int field,
                                      double along);
