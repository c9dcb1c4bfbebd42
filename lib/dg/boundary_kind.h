/* What the keys of a boundary section mean together. */
#pragma once

#include "state/state.h"

bool boundary_gives_pressure(const Physics *physics, const BoundaryKeys *keys);
bool boundary_gives_velocity(const Physics *physics, const BoundaryKeys *keys);

/* An inflow is driven by a pressure that its section gives, if it has a direction or no velocity,
 * not even from the initial data. An outflow's own pressure is that of a reservoir, unless all
 * other boundaries are walls or outflows: such a vessel would ring for ever. */
Drive boundary_drive(const State *state, const BoundaryKeys *keys);
