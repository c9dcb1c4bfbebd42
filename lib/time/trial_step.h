/* One try at a step of a given size: the stages of the steppers. */
#pragma once

#include "time/cfl.h"
#include "time/controller.h"
#include "time/tableau.h"

/* What the stages work with. */
typedef struct {
  Scheme *scheme;
  Controller *controller;
  Arena arena;
  const Tableau *tableau;
  CflCheck cfl;
} Stepping;

typedef struct {
  double size, end_time;
  Failure failure; /* how it went */
} TrialStep;

/* Makes the solution the previous level, and advances it and the range of its data, but not the
 * time. The viscous set is that of the model, and the troubled cells are those of the solution.
 * Fails only for bad data. Collective. */
bool take_trial_step(const Stepping *stepping, TrialStep *trial, Error *error);
