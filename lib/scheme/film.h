/* A dry bed, and a vacuum. The scheme divides by the depth or the density, so one that is lost in
 * the rounding errors of its neighbours is raised to a film; see THINNEST_FILM. */
#pragma once

#include "scheme/projection.h"

/* Takes a state that has just been projected from these fields, with its scales, and projects them
 * again if they need a film. A bed that is all dry gets other scales. Collective. */
bool add_film(State *state, FieldsAt *fields_at, void *context, Error *error);
