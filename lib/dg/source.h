/* The source s_h: the case's formulas at the nodes. */
#pragma once

#include "space/state.h"

typedef struct {
  const State *state;
  Vec *values;    /* nodal values; NULL if the case has no source */
  double largest; /* |s_h| over all fields and nodes */
  double time;    /* of the values; NaN at first */
} Source;

bool source_create(Source *source, const State *state, Pool *pool, Error *error);

/* Evaluates the formulas if their values have changed, and refuses any that is not finite.
 * Collective. */
bool source_set_time(Source *source, double time, Error *error);
