/* A run to the steady state: solve, estimate, mark and refine, until the marks stand. */
#pragma once

#include "run/run.h"

/* The part of run_open for AIM_STEADY_STATE, once the state is read. */
bool steady_run_prepare(Run *run, Error *error);

/* And that of run_to_end. */
bool steady_run_solve(Run *run, Error *error);
