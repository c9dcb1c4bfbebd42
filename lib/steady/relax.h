/* Explicit local steps after a step of Newton's method.
 *
 * A linear model moves a shock badly, and what it gets wrong lies in a few cells. A line search
 * would shorten the whole step for their sake. A few explicit steps mend them instead, at a small
 * part of the cost of a linear solve. */
#pragma once

#include "steady/residual.h"

/* A change, with the residual that it leaves and the norm of that. */
typedef struct {
  float *change, *left;
  double norm; /* infinite if the change is not admissible */
} Candidate;

/* Finds what the change leaves. Collective, as is the next. */
void candidate_evaluate(Candidate *candidate, Residual *residual);

/* Goes on from an evaluated candidate while that helps, and its norm is above `enough`. `room`
 * holds two vectors. The candidate keeps the best change and its norm, but not its residual. */
void relax(Candidate *candidate, Residual *residual, double enough, float *room);
