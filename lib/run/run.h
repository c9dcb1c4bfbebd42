/* A whole run: from a case or a state to the end time, with its results in a folder. */
#pragma once

#include "run/folder.h"
#include "run/profile.h"
#include "space/state.h"

/* What to do with results that the folder already holds. */
typedef enum { EARLIER_KEEP, EARLIER_REPLACE, EARLIER_RESUME } Earlier;

enum { DEFAULT_CHECKPOINT_SECONDS = 300 };

typedef struct {
  const char *input; /* a case or a state; NULL for the folder's own, or else standard input */
  Overrides overrides;
  const char *folder;
  Earlier earlier;
  double checkpoint_seconds;
  Ranks *ranks; /* or NULL */
} RunOptions;

typedef struct {
  RunOptions options;
  Folder folder;
  State *state;
  bool resumed;
  double residual; /* of the last step that was measured */
  bool steady;     /* it has stopped for time.steady */
  /* Under a rule with a tolerance: the share of the no-slip walls that had no viscosity, in the
   * last step and as a mean over this run's time. */
  double slipping, mean_slipping;
  double opened;   /* in wall seconds */
  Profile profile; /* once it has ended */
} Run;

/* Reads and checks the input, and writes nothing. Call run_close even if it fails. */
bool run_open(Run *run, RunOptions options, Error *error);

/* After an interrupt that was deferred, it fails with a checkpoint. */
bool run_to_end(Run *run, Error *error);
void run_close(Run *run);
