/* A file that can be listed or plotted: a state at any phase, or a history. */
#pragma once

#include "io/history.h"
#include "simulation/simulation.h"

/* One of the two is NULL. */
typedef struct {
  Simulation *simulation;
  History *history;
} Results;

/* A path of NULL or "-" is standard input. After a success, call results_release. */
bool results_read(Results *results, const char *path, Error *error);
void results_release(Results *results);
