/* The values of the solution on the sides of its cells. */
#pragma once

#include "state/kernel.h"

typedef struct {
  const State *state;
  const BatchList *list; /* of cells; NULL for all */
  const Vec *u;
  Vec *traces;
} TraceSweep;

Task trace_task(const TraceSweep *sweep);
void take_traces(const State *state, const BatchList *list, const Vec *u, Vec *traces);

/* Writes a batch's traces after a limiter has changed it; not for inner loops. */
void retrace_batch(const State *state, int batch, const Vec *u, Vec *traces);
