/* The values that a scalar law takes. */
#pragma once

#include "dg/boundary.h"

typedef struct {
  double low, high;
} Range;

/* At the nodes of state->u. Collective. */
Range solution_range(const State *state);

/* In the boundary data of this rank; empty, with low > high, if it has none. */
Range boundary_range(const Boundaries *boundaries);

static inline double range_amplitude(Range range) { return fmax(0, fmax(-range.low, range.high)); }

/* Refuses a law that is not defined for the solution and the boundary data. Collective. */
bool check_range_of_law(const Boundaries *boundaries, Error *error);

/* The same a little beyond them, where the scheme's overshoots lie: the likely cause of a solution
 * that is no longer finite. It leaves the error alone if the law is defined there. */
bool check_overshoots_of_law(const Boundaries *boundaries, Error *error);
