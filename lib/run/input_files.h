/* The files that a case names. A state holds all that they gave, as its mesh holds mesh.file. So a
 * run needs no record of their names, bytes or dates: it is compared with what they give now. */
#pragma once

#include "state/state.h"

/* Refuses a state `given` whose files have other contents than those of `held` had, under the same
 * keys. Each rank may come to its own answer only for lack of memory. */
bool check_same_files(const State *held, const State *given, Error *error);
