/* The implicit stepper: the diagonally implicit part of Kennedy and Carpenter's ARK4(3)6L[2]SA. It
 * is of fourth order, L-stable and stiffly accurate, and has an embedded scheme of third order.
 * Each of its five implicit stages solves
 *
 *     F(U_i) - (U_i - R_i)/(γτ) = 0,      R_i = u + τ Σ_{j<i} a_ij k_j,
 *
 * by Newton's method, whose Jacobian is kept from step to step. */
#pragma once

#include "time/cfl.h"
#include "time/controller.h"
#include "time/error_norm.h"

enum { ESDIRK_STAGES = 6, ESDIRK_ORDER = 4 };

typedef struct {
  double a[ESDIRK_STAGES][ESDIRK_STAGES], time[ESDIRK_STAGES], embedded[ESDIRK_STAGES];
} ButcherTableau;

extern const ButcherTableau ESDIRK;

typedef struct Esdirk Esdirk;

/* Collective, as is the step. */
Esdirk *esdirk_create(Scheme *scheme, Error *error);
void esdirk_destroy(Esdirk *esdirk);

typedef struct {
  double size;
  ErrorNorm norm;
  double allowed;     /* the error that it may make; the solves are far closer */
  StepMiddle *middle; /* of the last step, and then of this one */
  /* What it finds. */
  bool is_solved;
  double error;
  double evaluations; /* of the operator */
  double work;        /* with the linear algebra, in the time of such evaluations */
} EsdirkStep;

/* Makes the solution the previous level, and advances it. Fails only for bad data. */
bool esdirk_step(Esdirk *esdirk, EsdirkStep *step, Error *error);

/* What a step usually takes on a state's mesh, as that work. */
double esdirk_usual_work(const State *state);
