/* The quantities whose errors are wanted: fields, and columns of the summary. */
#pragma once

#include "base/command.h"
#include "converge/extrapolate.h"
#include "simulation/simulation.h"

enum { MAX_MEASURES = 32 };

typedef struct {
  const char *name;
  int quantity; /* of the equations, for a field; NONE for a column, with the forces and probes */
} Measure;

typedef struct {
  Norm norm;
  int count;
  Measure measure[MAX_MEASURES];
} Measures;

/* By their names, which it borrows; with none, the conserved fields. The state holds a solution. */
bool measures_choose(Measures *measures, Simulation *simulation, Words names, Norm norm,
                     Error *error);

/* These give an entry for each measure. The states hold solutions. */
bool measures_read(const Measures *measures, Simulation *simulation, Reading *reading,
                   Error *error);
bool measures_compare(const Measures *measures, Simulation *simulation, Simulation *other,
                      Distance *distance, Error *error);
