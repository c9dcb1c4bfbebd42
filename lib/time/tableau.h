/* The steppers, as IMEX Runge-Kutta schemes whose explicit part is in Shu and Osher's form, so
 * that a limiter may act after each stage. */
#pragma once

#include "case/case.h"
#include "space/basis.h"

enum { MAX_STAGES = 5, MAX_SOLVES = 4 };

/* With u⁰ the old solution, E the convection and the source, and I_k the diffusion that solve k
 * found, stage i makes
 *
 *     u⁰ + keep (u - u⁰ + stride τ E(u)) + τ Σ_{k<i} (a_ik - keep a_{i-1,k}) I_k + τ a_ii I_i
 *
 * of the last stage u. The a_ik are Butcher's coefficients of the implicit part. */
typedef struct {
  double keep;
  double explicit_time; /* of u, as a share of the step */
  double a[MAX_STAGES];
} RungeKuttaStage;

typedef enum {
  DIFFUSING_IMPLICITLY,
  DIFFUSING_EXPLICITLY, /* E includes the diffusion */
  DIFFUSING_WITH_ALL,   /* the whole operator is implicit */
  DIFFUSING_APART       /* half a step of it comes before the stages, and half a step after them */
} Diffusing;

typedef struct {
  StepperKind kind;
  int order, stages;
  Diffusing diffusing;
  double stride;
  /* Where it is just stable: τ|λ|/h with upwind dG, by degree; and τλ on the negative axis. */
  double courant_limit[MAX_DEGREE], real_axis_limit;
  RungeKuttaStage stage[MAX_STAGES];
} Tableau;

/* Not for STEPPER_AUTO; see choice.h. */
const Tableau *tableau_of(StepperKind kind);

/* Whether the diffusion at the ends of a step may be far from that which the step applied. */
static inline bool tableau_keeps_mean(const Tableau *tableau) {
  return tableau->order > 1 &&
         (tableau->diffusing == DIFFUSING_IMPLICITLY || tableau->diffusing == DIFFUSING_APART);
}
