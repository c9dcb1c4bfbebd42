/* The indicators of Theorems 1 and 2 in each cell at one time, by the quadrature of the nodes.
 *
 *     R_H = ∂t v̂ + div f(v̂) - div σ̂ - s        ‖R_P‖_{H⁻¹} ≤ ‖σ̂ - ε̂ g(v̂, ∇v̂)‖
 *
 *              rate of E_M               rate of E_D
 *     scalar   (ε-ε̂) ‖∇v̂‖²              ‖R_H‖² + ‖R_P‖²/ε
 *     system   ‖ε̂ g‖² + (ε-ε̂) ∫d        the same
 *
 * d is the entropy dissipation. A system's are in scaled variables, with Theorem 2's k taken as 1.
 */
#pragma once

#include "dg/viscous_set.h"

/* Per cell, and per unit of time. */
typedef enum {
  RATE_MODEL,          /* of E_M, with the model of the last step */
  RATE_DISC,           /* of E_D */
  RATE_HYPERBOLIC,     /* of the R_H part of E_D */
  RATE_IF_SIMPLE,      /* of E_M from viscosity, if the cell were simple */
  RATE_IF_SIMPLE_HEAT, /* likewise from heat conduction */
  RATE_NUMERICAL, /* τ ‖R_H‖² in the norm of the entropy, and so in the unit of those two */
  RATE_COUNT
} Rate;

/* As files and tables call them. */
extern const char *const RATE_NAMES[RATE_COUNT];

typedef struct {
  Vec *rates;   /* [cell batch][Rate], in the middle of the last step */
  double until; /* the time up to which the sums reach */
  double model, model_dropped, disc, hyperbolic; /* the sums: E_M and E_D, each with its part */
} Indicators;

/* The reconstruction at that time. */
typedef struct {
  const State *state;
  const ViscousSet *set;
  const Vec *u;          /* v_h */
  const Vec *face_state; /* w */
  const Vec *net_rate;   /* ∂t v̂ - div σ̂ */
  const Vec *source;     /* or NULL */
  /* σ̂ is this weight times these, by reference direction; read on the viscous set alone. */
  double flux_weight;
  Vec *const *flux;
} Midpoint;

/* An indicator at the level of rounding becomes 0. */
void compute_indicators(const Midpoint *at, Vec *rates);

/* The arguments of its kernel. */
typedef struct {
  Midpoint at;
  Vec *rates;
  /* What turns each square into its scaled form, per unit of volume and of time. */
  double residual_scale[MAX_FIELDS], flux_scale[MAX_FIELDS], dissipation_scale;
  double inverse_epsilon; /* scaled; 0 if there is no ε */
} IndicatorSweep;

/* A cubic through two admissible states may leave those beside a shock. The kernel with these
 * arguments gives such a cell the average of the step's two ends, which cannot. */
typedef struct {
  const State *state;
  Vec *middle, *traces;
} AdmissibleSweep;
