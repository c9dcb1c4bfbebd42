/* What the shock limiter shares with its kernels. */
#pragma once

#include "limit/limiter.h"

/* The least jump, and the least overshoot, that count. Both are relative to the watched
 * fields there or, for a scalar law, to the amplitude of its data. */
static const double LEAST_JUMP = 2e-3, LEAST_OVERSHOOT = 5e-4;

/* The least jump as a share of the variation in the cell. In smooth flow that share falls like h^q;
 * beside a discontinuity it does not fall at all. */
static const double LEAST_JUMP_SHARE = 0.05;

/* On a parabola, a slope passes the neighbours' means only where it is below half the second
 * difference. The margin is for curvature that varies. */
static const double CURVATURE_ALLOWANCE = 0.75;

/* The share of a cell's curvature that both neighbours must show. */
static const double LEAST_CONFIRMED = 0.25;

typedef struct {
  const Limiter *limiter;
  Vec *u, *traces;
  Vec *moments;   /* with the ghosts' */
  bool at_ghosts; /* whether the batches to limit are those beside ghosts, or the others */
} ShockSweep;

/* What the difference of two values of a watched field is measured by. */
POINTWISE Vec size_of(Spec spec, const State *state, Vec a, Vec b) {
  return spec.fields > 1 ? vec_max(vec_abs(a), vec_abs(b)) : vec_of(state->ledger.amplitude);
}

POINTWISE Vec relative_gap(Spec spec, const State *state, Vec a, Vec b) {
  return vec_ratio(vec_abs(a - b), size_of(spec, state, a, b));
}

/* The watched fields are the first and, if it is another scalar, the last. */
POINTWISE int watched_count(const Equations *equations, int dim) {
  const int last = field_count(equations, dim) - 1;
  return 1 + (last > 0 && !field_is_component(equations, dim, last));
}

POINTWISE int watched_field(Spec spec, int k) { return k == 0 ? 0 : spec.fields - 1; }

/* [cell batch][direction][mean, then the slope along it][field] */
POINTWISE Vec *moments_of(Spec spec, const ShockSweep *sweep, int batch, int d) {
  return &sweep->moments[((size_t)batch * spec.dim + d) * 2 * spec.fields];
}
