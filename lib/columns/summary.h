/* The one row of numbers that sums up a state. */
#pragma once

#include "state/state.h"

enum { MAX_SUMMARY_COLUMNS = 32 };

/* The columns depend on the equations, and on whether bounds hold. Their names and meanings are
 * static text. */
typedef struct {
  int count;
  const char *name[MAX_SUMMARY_COLUMNS];
  const char *meaning[MAX_SUMMARY_COLUMNS];
  double value[MAX_SUMMARY_COLUMNS];
} Summary;

/* The state is at PHASE_SOLUTION or later, and the summary is zeroed or an earlier one of its run.
 * Cheap enough for every step. Collective. */
void summarise(const State *state, Summary *summary);
