/* The values that a scalar law takes. */
#pragma once

#include "dg/boundary.h"

static const Range EMPTY_RANGE = {HUGE_VAL, -HUGE_VAL};

/* Of nodal values, on this rank. */
Range nodal_range(const State *state, const Vec *values);

/* At the nodes of state->u. Collective. */
Range solution_range(const State *state);

/* In the boundary data of this rank; empty if it has none. */
Range boundary_range(const Boundaries *boundaries);

/* The union of the ranks' ranges. Collective. */
Range range_on_all_ranks(const State *state, Range range);

/* The maximum principle keeps u within the range of its data. A stable scheme oscillates beyond
 * that, but without a limiter and at a shock still by less than the data's whole variation. */
Range tolerated_range(const DataRange *data);

/* Counts more values as data. */
void widen_data_range(DataRange *data, Range more);

/* The amplitude serves as a unit, and is squared. So it does not follow the far tail of a pulse
 * down to the smallest numbers. */
void raise_amplitude(DataRange *data, double amplitude);

/* Gives a state of an older release the range of its amplitude, and counts the solution as data if
 * no step can have made it, as when its file has been edited. Collective. */
void take_up_foreign_solution(State *state);

/* Refuses a law that is not defined for the solution and the boundary data. Collective. */
bool check_range_of_law(const Boundaries *boundaries, Error *error);

/* The same a little beyond them, where the scheme's overshoots lie: the likely cause of a solution
 * that is no longer finite. It leaves the error alone if the law is defined there. */
bool check_overshoots_of_law(const Boundaries *boundaries, Error *error);
