/* How far a run in time has still to go to a steady state: its rate of change, in the flow's own
 * scales, over the rate at which that decays. The rate is the net one between two samples, so that
 * sound and the flicker of a shock count by their amplitudes. */
#pragma once

#include "state/state.h"

/* A sample is taken once the run's age has grown by this share. */
#define SAMPLE_SPACING 0.2

/* For a case with time.steady, after each step. Collective. */
bool sample_settling(State *state, Error *error);

/* By the last sample. */
bool still_drifts(const State *state);

/* A sample of the present solution says that it has. */
bool has_settled(const State *state);
