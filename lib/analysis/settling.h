/* How far a run in time has still to go to a steady state: its rate of change, in the flow's own
 * scales, over the rate at which that decays. */
#pragma once

#include "space/state.h"

/* For a case with time.steady, after each step. Takes a sample whenever the run has grown older by
 * a tenth. Collective. */
bool sample_settling(State *state, Error *error);

/* By the last sample. */
bool has_settled(const State *state);
