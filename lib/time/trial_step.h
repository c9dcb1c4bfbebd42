/* One try at a step of a given size: the stages of the steppers. */
#pragma once

#include "time/controller.h"
#include "time/esdirk.h"
#include "time/pairing.h"
#include "time/tableau.h"

/* What the stages work with. */
typedef struct {
  Scheme *scheme;
  Controller *controller;
  Arena arena;
  CflCheck cfl;
  Pairing pairing;
  Vec *spare[2];  /* nodal values, for step doubling */
  Esdirk *esdirk; /* NULL until it is needed */
  bool data_sends_sound;
} Stepping;

static inline ErrorNorm implicit_norm(const Stepping *stepping) {
  return flux_is_slow(&stepping->scheme->state->physics) && !stepping->data_sends_sound
             ? WITHOUT_SOUND
             : WITH_SOUND;
}

typedef struct {
  const Tableau *tableau;
  double size, end_time;
  double cfl; /* for paired, whose cells have been surveyed: the share of its reach that a member
                 may use */
  double allowed; /* for implicit: the error; see error_norm.h */
  /* How it went. */
  Failure failure;
  double evaluations; /* of convection, as a mean over the cells */
  double error, work; /* of implicit; see esdirk.h */
} TrialStep;

/* Makes the solution the previous level, and advances it and the range of its data, but not the
 * time. The viscous set is that of the model, and the troubled cells are those of the solution.
 * Fails only for bad data. Collective. */
bool take_trial_step(Stepping *stepping, TrialStep *trial, Error *error);
