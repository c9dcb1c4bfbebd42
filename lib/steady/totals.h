/* In a closed domain the steady state is not unique: there is one for each total of mass, energy
 * and so on. Local time steps are not conservative, so the totals that the operator conserves are
 * held at their first values. */
#pragma once

#include "state/kernel.h"

typedef struct {
  bool is_held[MAX_FIELDS], any_held;
  double drift[MAX_FIELDS]; /* a total's rate of change, if the solution has no say in it; or 0 */
  double total[MAX_FIELDS], size;
} Totals;

/* From the rates of state->u and of a solution that differs from it a little, everywhere.
 * Collective, as is the next. */
Totals totals_find(const State *state, const Vec *rate, const Vec *other_rate);

/* Takes from each held field of u the constant by which it exceeds its total, and gives that. */
void totals_restore(const Totals *totals, const State *state, Vec *u, double excess[MAX_FIELDS]);
