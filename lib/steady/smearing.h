/* A viscosity that spreads shocks over several cells while they travel to their places.
 *
 * A step of Newton's method moves a shock by about its own width. So the continuation starts with
 * wide ones, and narrows them until nothing of this is left. It draws each cell towards the means
 * of its neighbours, round the places where their waves run together; in a fluid, only near and
 * above the speed of sound. It is fixed during a step. All of this is collective. */
#pragma once

#include "newton/residual.h"

typedef struct {
  const Scheme *scheme;
  double width;     /* in cells; 0 for none */
  bool acts;        /* anywhere */
  Vec *speed;       /* by cell batch: the viscosity over the cell's width */
  Vec *conductance; /* by face batch: that, times the face's area */
  Vec *rate;        /* by cell batch: at which it is drawn */
  Vec *on_sides; /* [cell batch][side], with the ghosts: room for the cell's means, or one number */
  Vec *on_faces; /* by face batch: likewise */
} Smearing;

bool smearing_create(Smearing *smearing, const Scheme *scheme, Pool *pool, Error *error);

/* Fits it to the shocks of state->u, for this width. */
void smearing_follow(Smearing *smearing, double width);

/* It holds until the next fit. */
ExtraTerm smearing_term(const Smearing *smearing);

/* Its largest rate, times a step for each cell. */
double smearing_share(const Smearing *smearing, const Vec *step);
