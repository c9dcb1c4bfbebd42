/* The reconstructions as functions, one point at a time. The state is on a whole mesh. */
#pragma once

#include "state/evaluate.h"

/* v̂ is a tensor product of this basis of a line: the two ends' corrections, and the nodes'
 * polynomials less what they have at the ends. Index 0 and n+1 are the ends. */
typedef struct {
  Polynomial of[MAX_N + 2];
} LineBasis;

LineBasis line_basis(const Basis *basis, CorrectionKind kind, double x);

/* v̂ in a cell: its coefficients [k][j][i] in that basis. They are v_h at the nodes, the face states
 * on the sides, and averages on the edges and at the corners. Wherever the cell touches a coarser
 * one, they are the values of that one's v̂, so v̂ is continuous. */
typedef struct {
  int cell;
  double of[MAX_N + 2][MAX_N + 2][MAX_N + 2][MAX_FIELDS];
} Expansion;

void expand_reconstruction(const State *state, const Vec *face_states, int cell,
                           Expansion *expansion);

/* v̂ and its gradient. */
PointState reconstruction_at(const State *state, const Expansion *expansion, Point reference);
