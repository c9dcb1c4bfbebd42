/* Moves a state to another mesh, or to other ranks. */
#pragma once

#include "dg/state.h"

/* What a rank's cells cost to step, in the units of the weights by which ranks are given cells. */
double transfer_load(const State *state);

/* The mesh is whole: one that mesh_adapt has made of the state's, or a copy of that. It is taken
 * over, even on failure, which leaves the state as it was. Under MPI it is shared out afresh, by
 * the cost of its cells. Collective.
 *
 * Every family keeps its totals, and a gas's means stay physical; the caller then limits the
 * solution. The state is left at STAGE_SOLUTION, as its own previous level. */
bool transfer(State *state, Mesh *mesh, Error *error);
