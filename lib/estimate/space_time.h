/* Integrals of the residuals of a scalar law over one step, by a quadrature that is accurate for
 * them. The mesh has no hanging faces. */
#pragma once

#include "estimate/controls.h"

enum { MOST_INSTANTS = 5 };

/* Over the domain and the step. */
typedef struct {
  double hyperbolic, parabolic, dropped; /* ∫∫ R_H², |σ̂ - ε̂∇v̂|² and (ε-ε̂)|∇v̂|² */
  double flux_error;                     /* ∫∫ |ε∇v̂ - σ̂|² */
  double compression, gradient;          /* the largest -Σ ∂_α v̂ and |∇v̂| */
  /* In 1D, with r = ∫(∂t v̂ - s) dx + f(v̂) - ε ∂x v̂. */
  double oscillation; /* ∫ (max r - min r) dt */
  double leak;        /* ∫ |∫(∂t v̂ - s) dx| dt */
  double range;       /* max v̂ - min v̂ */
} Residuals;

/* The size of a difference. */
typedef struct {
  double l2;
  double mass, total; /* in 1D: the largest |integral| over an interval, and that over all */
} Gap;

typedef struct Integrator Integrator;

/* Lives in the pool. */
Integrator *integrator_create(const State *state, Pool *pool, Error *error);

Residuals integrate_residuals(const Integrator *integrator, const SpaceTime *path);

/* Of a reconstruction from a formula or, if that is NULL, from its own v_h. */
Gap integrate_distance(const Integrator *integrator, const Control *control,
                       const Formula *formula);
