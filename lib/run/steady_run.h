/* A run to the steady state: solve, estimate, mark and refine, until the marks stand. */
#pragma once

#include "run/run.h"

extern const Aim TO_STEADY_STATE;
