/* The first solution of a run. Making and limiting it are collective. */
#pragma once

#include "scheme/projection.h"
#include "scheme/scheme.h"

/* Takes a state from PHASE_MESH to PHASE_SOLUTION at `time`: projects the fields in L², limits
 * them as the scheme would, and sets the first model and the scales. */
bool initialise_from(State *state, FieldsAt *fields_at, void *context, double time, Error *error);

/* Keeps a solution positive after a change of mesh, and makes it the previous level too. It finds
 * the shocks first, or it would flatten them. */
bool limit_moved_solution(Scheme *scheme, Error *error);

/* The case's [initial] section. Its context is the state. */
FieldsAt fields_from_case;
