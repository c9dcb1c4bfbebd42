/* The folder of a ladder: run-1 onwards, full-1 onwards for the same meshes with the full model,
 * final.nc, and ladder.tsv, which lists the rungs that were begun. */
#pragma once

#include "converge/extrapolate.h"
#include "converge/level.h"
#include "run/folder.h"

typedef struct {
  Folder folder;
  int count;
  double fineness[MAX_RUNGS], seconds[MAX_RUNGS];
} Logbook;

/* Locks the folder if it exists, and changes nothing. If it is to be cleared, the list need not be
 * readable. Call logbook_close even if it fails. */
bool logbook_open(Logbook *book, const char *path, bool to_be_cleared, Error *error);
void logbook_close(Logbook *book);

/* Empties the list, and removes final.nc and the results of so many rungs; other files stay. */
bool logbook_clear(Logbook *book, int rungs, Error *error);

/* Makes the folder if need be. */
bool logbook_save(Logbook *book, Error *error);

/* Rungs count from 0 here, and from 1 in the names. */
Path logbook_run(const Logbook *book, int rung, RungModel model);
Path logbook_final(const Logbook *book, int rung, RungModel model);

/* Copies a rung's last state to final.nc. */
bool logbook_publish(const Logbook *book, int rung, Error *error);
