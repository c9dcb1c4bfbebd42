/* Joins the last two solutions in time, takes the indicators at the middle of that step, and
 * advances E_M and E_D. */
#pragma once

#include "dg/scheme.h"

typedef struct {
  Scheme *scheme;
  Vec *flux[MAX_DIM]; /* nodal values of σ̂ by reference direction, summed over the levels */
} Estimator;

bool estimator_create(Estimator *estimator, Scheme *scheme, Pool *pool, Error *error);

/* The state is reconstructed. The sums grow by the rates times the time since the last estimate,
 * which samples them if that was more than one step ago. */
bool estimate(const Estimator *estimator, Error *error);
