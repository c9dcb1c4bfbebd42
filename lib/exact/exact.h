/* Exact solutions by name. Each takes its parameters from a state's case, and refuses a case that
 * it does not solve. */
#pragma once

#include "equations/quantities.h"
#include "exact/solutions.h"

/* The solution borrows the state, of which it needs only the case and the mesh, and takes its
 * memory from the pool. */
bool exact_solution(Exact *exact, const char *name, const State *state, double time, Pool *pool,
                    Error *error);

/* Those that the solution does not define are NaN: those that need the gradient, and some
 * in a vacuum. */
bool exact_quantities(const Exact *exact, const Physics *physics, Point at, Quantities *values,
                      Error *error);
