/* The quantities whose errors are wanted: fields, and columns of the summary. */
#pragma once

#include "base/command.h"
#include "converge/extrapolate.h"
#include "state/state.h"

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
bool measures_choose(Measures *measures, State *state, Words names, Norm norm, Error *error);

/* These give an entry for each measure. The states hold solutions. */
bool measures_read(const Measures *measures, State *state, Reading *reading, Error *error);
bool measures_compare(const Measures *measures, State *state, State *other, Distance *distance,
                      Error *error);
