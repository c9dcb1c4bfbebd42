/* Averages over time, from output.average_from on. */
#pragma once

#include "state/state.h"

/* Adds the step that has just led from `previous`, at the time `since`, to `u`. */
void averages_add_step(State *state, double since);
