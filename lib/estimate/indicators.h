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

/* Writes state->rates. An indicator at the level of rounding becomes 0. */
void compute_indicators(const Midpoint *at);

/* The arguments of its kernel. */
typedef struct {
  Midpoint at;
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
