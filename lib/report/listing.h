/* One table of what several state or history files hold. */
#pragma once

#include "base/command.h"
#include "simulation/simulation.h"

/* With none of `cells`, `points`, `line` and `boundary`: each state's summary and each history's
 * rows. */
typedef struct {
  Words files; /* none for standard input */
  bool cells;
  Words points;         /* as point_parse reads them */
  const char *line;     /* as line_parse reads it, or NULL */
  const char *boundary; /* or NULL */
  const char *columns;  /* to print, between commas; NULL for all */
} Listing;

/* To a path, or with NULL to standard output. Only a terminal gets part of a table that fails. */
bool listing_write(const Listing *listing, const char *path, Error *error);

/* The table of one state's summary. Collective. */
bool listing_print_summary(Simulation *simulation, FILE *stream, Error *error);
