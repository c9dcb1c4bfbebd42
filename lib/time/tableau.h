/* The steppers, as IMEX Runge-Kutta schemes whose explicit part is in Shu and Osher's form, so
 * that a limiter may act after each stage. */
#pragma once

#include "case/case.h"

enum { MAX_STAGES = 5, MAX_SOLVES = 4 };

/* With u⁰ the old solution, E the convection and the source, and I_k the diffusion that solve k
 * found, stage i makes
 *
 *     u⁰ + keep (u - u⁰ + τ E(u)) + τ Σ_{k<i} (a_ik - keep a_{i-1,k}) I_k + τ a_ii I_i
 *
 * of the last stage u. The a_ik are Butcher's coefficients of the implicit part. */
typedef struct {
  double keep;
  double explicit_time; /* of u, as a share of the step */
  double a[MAX_STAGES];
} RungeKuttaStage;

typedef struct {
  int order, stages;
  bool explicit_viscosity; /* E includes the diffusion, and there are no solves */
  RungeKuttaStage stage[MAX_STAGES];
} Tableau;

const Tableau *tableau_of(StepperKind kind);
