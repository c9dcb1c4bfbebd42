/* No-slip walls that the model leaves without their condition. */
#pragma once

#include "state/state.h"

/* The share of their faces whose cells have no viscosity in the next step; 0 if there are none, or
 * if the full model has no viscosity either. Collective. */
double slipping_wall_share(const State *state);
