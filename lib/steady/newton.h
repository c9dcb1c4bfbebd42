/* Pseudo-transient continuation. Each step is one of backward Euler, `cfl` local steps long, and is
 * solved by one iteration of Newton's method. As the residual falls the steps grow, until they are
 * Newton's for the steady equations. All of this is collective. */
#pragma once

#include "linear/gmres.h"
#include "steady/jacobian.h"

/* What the last step did. */
typedef struct {
  bool is_taken;
  double change;  /* root mean square, in the units of the fields */
  double trusted; /* the least share of its change that a cell took */
  GmresResult linear;
} NewtonStep;

typedef struct {
  Residual residual;
  Jacobian jacobian;
  Gmres gmres;
  float *right, *change, *left, *room; /* vectors; the first is the residual of state->u */
  double norm;                         /* of that */
  double cfl;
  NewtonStep last;
  bool is_linear; /* the last step did as its linear model said */
  /* The factorisation is kept while that costs less than a new one would. */
  bool has_factors;
  int fresh_iterations, wasted_iterations;
  Pool pool;
} Newton;

/* Refuses a mesh whose factors and vectors the memory cannot hold. */
bool newton_check_memory(const State *state, double cells, Error *error);

Newton *newton_create(Scheme *scheme, Error *error);
void newton_destroy(Newton *newton);

/* Takes up state->u and the state's model, and from now on makes changes of this degree. */
bool newton_restart(Newton *newton, int degree, Error *error);

/* Goes on with steps of at most this length. */
void newton_shorten(Newton *newton, double cfl);

/* Leaves in residual.trial where Newton's method itself would go from state->u. Returns the share
 * of the residual that the linear solve has left. */
double newton_predict(Newton *newton);

/* One step, which changes state->u unless it is refused. It does not aim far below `goal`. */
bool newton_step(Newton *newton, double goal, Error *error);
