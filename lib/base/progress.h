/* One line on standard error that shows how far a run has come. It appears only on a terminal, and
 * only once the run has taken a second. */
#pragma once

#include "base/ranks.h"

typedef struct {
  bool wanted, shown;
  double started, due; /* in wall seconds */
} Progress;

/* Seconds on a clock that never jumps. */
double wall_seconds(void);

Progress progress_start(const Ranks *ranks);

/* `done` goes from 0 to 1. Cheap enough for every step. */
void progress_update(Progress *progress, double time, double step, double done);

/* Takes the line away again. */
void progress_end(Progress *progress);
