/* In a closed domain the steady state is not unique: there is one for each total of mass, energy
 * and so on. Local time steps are not conservative, so the totals that the operator conserves are
 * held at their first values. */
#pragma once

#include "state/kernel.h"

typedef struct {
  bool is_closed[MAX_FIELDS]; /* the solution has no say in how the total changes */
  bool is_held[MAX_FIELDS], any_held;
  double growth[MAX_FIELDS]; /* a total's rate of change, if the solution has no say in it; or 0 */
  double trend[MAX_FIELDS];  /* the same if it has, but the field changes one way nearly all over */
  double total[MAX_FIELDS], size;
} Totals;

/* Gives a solution that differs a little from u, everywhere. */
void totals_perturb(const State *state, const double unit[MAX_FIELDS], const Vec *u, Vec *other);

/* From the rates of u and of that other. Collective, as is the rest. */
Totals totals_find(const State *state, const Vec *u, const Vec *rate, const Vec *other_rate);

/* The integral of a field of u; less that of `from`, unless that is NULL. */
double total_of(const State *state, const Vec *u, const Vec *from, int field);

/* Gives a changed solution the totals that are held. Each of those undoes one kind of uniform
 * change; `drift` gets the mean of that, by field. */
void totals_restore(const Totals *totals, const State *state, const Vec *from, Vec *u,
                    double drift[MAX_FIELDS]);
