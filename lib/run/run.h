/* A whole run: from a case or a state to the end time or the steady state, with its results in a
 * folder. */
#pragma once

#include "analysis/doubts.h"
#include "analysis/row.h"
#include "run/folder.h"
#include "run/profile.h"
#include "simulation/simulation.h"

/* What to do with results that the folder already holds. */
typedef enum { EARLIER_KEEP, EARLIER_REPLACE, EARLIER_RESUME } Earlier;

typedef struct Run Run;

/* A kind of run; see time_run.h and steady_run.h. */
typedef struct {
  Purpose purpose;
  bool (*prepare)(Run *run, Error *error); /* the rest of run_open, once the state is read */
  bool (*solve)(Run *run, Error *error);
} Aim;

typedef struct {
  const Aim *aim;
  const char *input; /* a case or a state; NULL for the folder's own, or else standard input */
  Overrides overrides;
  const char *folder;
  Earlier earlier;
  double checkpoint_seconds;
  Ranks *ranks; /* or NULL */
  /* For a steady state. */
  double tolerance; /* as a share of the residual of the initial data */
  int most_iterations;
  void (*watch)(const State *state, const Row *columns); /* or NULL; called for each iteration */
} RunOptions;

RunOptions usual_run_options(const Aim *aim);

struct Run {
  RunOptions options;
  Folder folder;
  Simulation *simulation;
  bool resumed;
  double first_residual; /* of the initial data, in a steady solve */
  double residual;       /* of the last step that was measured */
  bool steady;           /* it has stopped for time.steady, or found the steady state */
  /* Under a rule with a tolerance: the share of the no-slip walls that had no viscosity, in the
   * last step and as a mean over this run's time. */
  double slipping, mean_slipping;
  Doubts doubts;
  double opened;   /* in wall seconds */
  Profile profile; /* once it has ended */
};

/* Reads and checks the input, and writes nothing. Call run_close even if it fails. */
bool run_open(Run *run, RunOptions options, Error *error);

/* Whether it began with a case file, and not with a state. */
bool run_made_mesh(const Run *run);

/* For a run that has ended before: finds what its last solution leaves in doubt. */
bool run_review(Run *run, Error *error);

/* After an interrupt that was deferred, it fails with a checkpoint. */
bool run_to_end(Run *run, Error *error);
void run_close(Run *run);

/* What is due between two steps, if the last checkpoint was at this wall time. Collective. */
typedef enum { GO_ON, SAVE, STOP } Pause;
Pause run_pause(const Run *run, double saved_at);
