/* What a run leaves in its folder. The history reaches the disk before each state does, so that
 * the run can be resumed from whichever state was written last.
 *
 * All but record_close is collective. */
#pragma once

#include "io/history.h"
#include "run/folder.h"
#include "run/profile.h"

typedef struct {
  Folder *folder;         /* borrowed */
  Simulation *simulation; /* borrowed, and never changed */
  Profile *profile;       /* borrowed; books each state and each row that is written */
  const Row *more;        /* borrowed, or NULL: the columns of a steady solve */
  Row row;                /* with those */
  Pool pool;
  Monitor *monitor;       /* or NULL, until the next row */
  long mesh_changes;      /* of the simulation, when the monitor was made */
  HistoryWriter *history; /* on the leading rank */
} Record;

/* Replaces the folder's results by the start of a new run, or carries them on from a state of its
 * own. Call record_close even if it fails. */
bool record_start(Record *record, Error *error);
bool record_resume(Record *record, Error *error);
void record_close(Record *record);

/* Adds the row, the snapshot and the frame that are due. Call it after every step. */
bool record_step(Record *record, double residual, bool last, Error *error);

bool record_checkpoint(Record *record, Error *error);
bool record_finish(Record *record, Error *error);

/* Saves what it can of a run that has failed, and tells of it in the error. */
void record_failure(Record *record, Error *error);
