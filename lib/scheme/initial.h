/* The first solution of a run. Making and limiting it are collective. */
#pragma once

#include "scheme/projection.h"
#include "scheme/scheme.h"

/* For a state that has its arrays and its time: projects the fields in L², limits them as the
 * scheme would, and sets the first model and the scales. */
bool set_initial_solution(State *state, FieldsAt *fields_at, void *context, Error *error);

/* Keeps a solution positive after a change of mesh, and makes it the previous level too. It finds
 * the shocks first, or it would flatten them. */
bool limit_moved_solution(Scheme *scheme, Error *error);

/* The case's [initial] section. Its context is the state. */
FieldsAt fields_from_case;
