/* The one row of numbers that sums up a state. */
#pragma once

#include "analysis/row.h"
#include "simulation/simulation.h"

enum { MAX_SUMMARY_COLUMNS = 32 };

/* Starts a row afresh, with columns that depend on the equations and on whether bounds hold. The
 * row is new or an earlier one of its run, which is at PHASE_SOLUTION or later. Cheap enough for
 * every step. Collective. */
void summarise(const Simulation *simulation, Row *summary);
