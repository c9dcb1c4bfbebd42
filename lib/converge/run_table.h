/* The folder of a mesh sequence: run-1 onwards, full-1 onwards for the same meshes with the full
 * model, final.nc, and ladder.tsv, which lists the levels that were begun. */
#pragma once

#include "converge/extrapolate.h"
#include "converge/level.h"
#include "run/folder.h"

typedef struct {
  Folder folder;
  int count;
  double fineness[MAX_RUNS], seconds[MAX_RUNS];
} RunTable;

/* Locks the folder if it exists, and changes nothing. If it is to be cleared, the list need not be
 * readable. Call run_table_close even if it fails. */
bool run_table_open(RunTable *table, const char *path, bool to_be_cleared, Error *error);
void run_table_close(RunTable *table);

/* Empties the list, and removes final.nc and the results of so many levels; other files stay. */
bool run_table_clear(RunTable *table, int levels, Error *error);

/* Makes the folder if need be. */
bool run_table_save(RunTable *table, Error *error);

/* Levels count from 0 here, and from 1 in the names. */
Path run_table_folder(const RunTable *table, int level, LevelModel model);
Path run_table_final(const RunTable *table, int level, LevelModel model);

/* Copies a level's last state to final.nc. */
bool run_table_publish(const RunTable *table, int level, Error *error);
