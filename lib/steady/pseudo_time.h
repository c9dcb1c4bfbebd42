/* Pseudo-transient continuation. Each step is one of backward Euler, `cfl` local steps long, and is
 * solved by one iteration of Newton's method. As the residual falls the steps grow, until they are
 * Newton's for the steady equations. All of this is collective. */
#pragma once

#include "newton/local_steps.h"
#include "newton/newton.h"
#include "steady/smearing.h"

/* What the last step did. */
typedef struct {
  bool is_taken;
  bool is_linear; /* it did as its linear model said */
  double ratio;   /* of the residuals after and before */
  double inertia; /* the share of the residual that went into the passing of time */
  double change;  /* root mean square, in the units of the fields */
  double trusted; /* the least share of its change that a cell took */
  GmresResult linear;
} PseudoStep;

typedef struct {
  Scheme *scheme;
  Newton *newton;
  LocalSteps local;
  Smearing smearing;
  Totals totals;
  double flux_step;        /* for Richtmyer's flux */
  float *change, *left;    /* vectors */
  Vec *before, *unmarched; /* the solution before the last step, and before the last march */
  double cfl;
  PseudoStep last;
  Pool pool;
} PseudoTime;

/* Call pseudo_time_close even if it fails. */
bool pseudo_time_open(PseudoTime *time, Scheme *scheme, Error *error);
void pseudo_time_close(PseudoTime *time);

/* Takes up state->u, its totals and the state's model, and from now on makes changes of this
 * degree. */
bool pseudo_time_restart(PseudoTime *time, int degree, Error *error);

/* Goes on with shocks of this width, in cells. */
bool pseudo_time_smear(PseudoTime *time, double width, Error *error);

/* Leaves in the residual's trial where Newton's method itself would go from state->u. Returns the
 * share of the residual that the linear solve has left. */
double pseudo_time_predict(PseudoTime *time);

/* So many explicit steps, of each cell's own length. They follow the flow where no linear model
 * does. They are undone if they lead to where the residual is not defined. */
bool pseudo_time_march(PseudoTime *time, int steps, Error *error);

/* One step, which changes state->u unless it is refused. It does not aim far below `goal`. */
bool pseudo_time_step(PseudoTime *time, double goal, Error *error);
