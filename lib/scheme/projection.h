/* Puts a function into the dG space. */
#pragma once

#include "state/state.h"

/* Gives the conserved fields at a point, or refuses. */
typedef bool FieldsAt(void *context, Point at, double *fields, Error *error);

/* Projects the fields in L² into state->u. In a cell where they jump it integrates adaptively, so
 * that the totals are right; if shocks are captured, each node there gets the mean of its subcell,
 * which does not overshoot. Collective. */
bool project_fields(State *state, FieldsAt *fields_at, void *context, Error *error);
