/* Where the wall time of a run goes, and how much work is done in it. No result depends on it. */
#pragma once

#include <stdio.h>

#include "base/ranks.h"
#include "case/case.h"

/* Each entry of these two is a row of the table, and has its name in profile.c. */
typedef enum {
  TIMER_START, /* from reading the input to a solver that is ready */
  TIMER_STEP,
  TIMER_RECONSTRUCT,
  TIMER_ESTIMATE,
  TIMER_MARK,
  TIMER_REFINE,
  TIMER_REPARTITION, /* sharing the cells out afresh when only the model has moved */
  TIMER_RECORD,      /* the history, the state files and their folder */
  TIMER_COUNT
} Timer;

/* A step that fails and is taken again counts once. */
typedef enum {
  TALLY_STEPS,
  TALLY_STAGES,         /* Runge-Kutta stages that evaluate the convection */
  TALLY_DIFFUSIONS,     /* of one variable, over the viscous set */
  TALLY_UNKNOWN_STAGES, /* the scalar unknowns, summed over those stages */
  TALLY_MOST_UNKNOWNS,
  TALLY_COUNT
} Tally;

typedef struct {
  double calls[TIMER_COUNT], seconds[TIMER_COUNT];
  double tally[TALLY_COUNT];
  double steps_by[STEPPER_AUTO]; /* each stepper */
  double last_turn;              /* the seconds of the last step, with the adaptation after it */
  double waiting;                /* the seconds of the steps in which this rank waited for others */
} Profile;

/* Books one call, which began at the wall_seconds `since` and ends now. */
void profile_book(Profile *profile, Timer timer, double since);

/* A table of `name count seconds share`, for a run that began at `since` and ends now. The times
 * are those of the leading rank; memory and traffic are the most of any. Collective. */
void profile_print(const Profile *profile, Ranks *ranks, double since, FILE *stream);
