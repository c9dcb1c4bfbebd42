/* Moves a state to a mesh that mesh_adapt has made of its own. */
#pragma once

#include "dg/state.h"

/* Takes over the mesh, even if it fails. Every family keeps its totals, and a gas's means stay
 * physical; the caller then limits the solution. The state is left at STAGE_SOLUTION, with no
 * previous level. */
bool transfer(State *state, Mesh *mesh, Error *error);
