/* Moves a state to another mesh, or to other ranks. */
#pragma once

#include "state/state.h"

/* The mesh is one that mesh_adapt has made of the state's. It is taken over, even on failure, which
 * leaves the state as it was. Under MPI it is repartitioned, with a viscous cell counting as
 * `viscous_cost` simple ones. Collective.
 *
 * Every family keeps its totals, and a gas's means stay physical; the caller then limits the
 * solution. The state is left at PHASE_SOLUTION, as its own previous level. */
bool transfer(State *state, Mesh *mesh, double viscous_cost, Error *error);
