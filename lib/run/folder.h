/* The folder of a run, and the names of the files in it. */
#pragma once

#include <limits.h>

#include "base/command.h"
#include "base/pool.h"

/* The remedy for results that cannot be continued, as the end of a message. */
#define START_AFRESH                                                                               \
  "start afresh in another folder, or with --force, which deletes every state and history in the " \
  "folder given by -d"

typedef enum {
  RESULT_FINAL,
  RESULT_LAST_GOOD,
  RESULT_CHECKPOINT,
  RESULT_SNAPSHOT, /* numbered */
  RESULT_FRAME,    /* numbered */
  RESULT_HISTORY,
  RESULT_COUNT
} Result;

typedef struct {
  const char *path;       /* borrowed */
  Ranks *ranks;           /* the leading one alone locks the folder, and may change it */
  int descriptor;         /* -1 while the folder does not exist */
  int lock;               /* against other runs, or -1 */
  int last[RESULT_COUNT]; /* the highest number that it held when opened: 0 for a file with no
                             number, and -1 for none */
  bool starting; /* a run was cut off before its first checkpoint, so the results are void */
} Folder;

typedef struct {
  char text[PATH_MAX];
} Path;

/* Looks into the folder if it exists, and changes nothing. Collective. Call folder_close even if it
 * fails. */
bool folder_open(Folder *folder, const char *path, Ranks *ranks, Error *error);
void folder_close(Folder *folder);

bool folder_held_results(const Folder *folder);

/* Makes the folder and its parents if they are missing, and removes a killed run's drafts. */
bool folder_make(Folder *folder, Error *error);

/* Removes all results. The folder counts as starting from before the first is gone until
 * folder_started, so that no run is resumed from what is left of an earlier one. */
bool folder_start(const Folder *folder, Error *error);
bool folder_started(const Folder *folder, Error *error);

/* Removes all files of one kind. */
bool folder_remove(const Folder *folder, Result kind, Error *error);

Path folder_file(const Folder *folder, Result kind, int number);

/* The paths of the frames, the snapshots and final.nc, from the pool and in no order. It takes no
 * lock, so a run may be under way. Refuses a folder that has none. */
bool folder_list_states(const char *path, Words *states, Pool *pool, Error *error);
