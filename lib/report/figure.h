/* Figures of states, differences, boundaries and histories. */
#pragma once

#include "io/history.h"
#include "report/axes.h"
#include "simulation/simulation.h"

/* Whether it shows a field in the plane. */
bool figure_is_map(const Figure *figure, const Simulation *simulation);

/* The state may be at any phase. */
bool figure_of_state(const Figure *figure, const Simulation *simulation, Error *error);
bool figure_of_boundary(const Figure *figure, Simulation *simulation, Error *error);
bool figure_of_history(const Figure *figure, const History *history, Error *error);
