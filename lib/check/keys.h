/* Refuses keys that are sound by themselves, but do not fit the equations, the mesh or the kind of
 * run. Each rank finds the same, by itself. */
#pragma once

#include "state/state.h"

bool check_keys(const State *state, Error *error);

/* What a run to the end time needs beyond that, and what a steady solve does. */
bool check_keys_for_time(const Case *settings, Error *error);
bool check_keys_for_steady_state(const Case *settings, Error *error);
