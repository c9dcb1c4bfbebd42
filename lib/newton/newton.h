/* The linear systems of Newton's method,
 *
 *     (shift - ∂F/∂u) change = F,
 *
 * with a shift for each cell. GMRES takes its products by differences of F itself, and is
 * preconditioned by multigrid on a Jacobian that is kept while that costs less than a new one
 * would. What is done with a change is the caller's business. All of this is collective. */
#pragma once

#include "linear/multigrid.h"
#include "newton/jacobian.h"

typedef struct {
  Residual residual;
  Jacobian jacobian;
  Multigrid multigrid;
  Gmres gmres;
  float *right;     /* the residual of the base */
  double norm;      /* of that */
  float *shift;     /* by cell, which the caller fills */
  bool keeps_shift; /* the caller says that this is as in the last solve */
  bool has_jacobian, has_modes;
  int fresh_iterations, wasted_iterations;
  Pool pool;
} Newton;

/* Refuses a mesh whose matrices and vectors the memory cannot hold. */
bool newton_check_memory(const State *state, double cells, Error *error);

Newton *newton_create(Scheme *scheme, const Weighting *weighting, Error *error);
void newton_destroy(Newton *newton);

/* From now on changes have this degree. It must then be rebased. */
void newton_set_degree(Newton *newton, int degree);

bool newton_rebase(Newton *newton, Base at, Error *error);

/* The next solve will take a new Jacobian. */
void newton_forget(Newton *newton);

typedef struct {
  GmresResult gmres;
  bool is_fresh; /* the Jacobian was that of the base */
} NewtonSolve;

/* Until the linear residual has fallen by `wanted`, or no longer falls. */
NewtonSolve newton_solve(Newton *newton, double wanted, float *change);

/* Such a solve takes a new Jacobian for the next. */
static inline bool is_poor(GmresResult result) { return result.reduction > 0.5; }

/* Takes the shift times a change from a residual. */
void newton_unshift(const Newton *newton, const float *change, float *residual);
