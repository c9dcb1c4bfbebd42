/* Figures of states, differences, boundaries and histories. */
#pragma once

#include "base/command.h"
#include "io/history.h"
#include "simulation/simulation.h"

typedef struct {
  const char *path, *format; /* as gnuplot_begin takes them */
  Words fields;              /* none for the usual ones */
  const char *title;         /* or NULL */
  const char *solution;      /* the name of an exact solution to draw as well, or NULL */
  const char *boundary;      /* along which to draw a state, or NULL */
  const char *window;        /* as window_parse reads it, or NULL for all */
  const char *slice;         /* as slice_choose reads it, or NULL */
  bool logarithmic;
  int contours;     /* on a map: how many, or 0 */
  bool streamlines; /* likewise */
  double range[2];  /* or NaN */
} Figure;

/* Whether it shows a field in the plane. */
bool figure_is_map(const Figure *figure, const Simulation *simulation);

/* The state may be at any phase. */
bool figure_of_state(const Figure *figure, const Simulation *simulation, Error *error);
bool figure_of_boundary(const Figure *figure, Simulation *simulation, Error *error);
bool figure_of_history(const Figure *figure, const History *history, Error *error);
