#include "run/folder.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "io/output.h"
#include "run/lock.h"

static const char STARTING_MARK[] = ".dyma-starting";

typedef struct {
  char text[32];
} FileName;

static FileName file_name(Result kind, int number) {
  static const char *const stem[RESULT_COUNT] = {
      [RESULT_FINAL] = "final",           [RESULT_LAST_GOOD] = "last-good",
      [RESULT_CHECKPOINT] = "checkpoint", [RESULT_SNAPSHOT] = "snapshot",
      [RESULT_FRAME] = "frame",           [RESULT_HISTORY] = "history"};
  FileName name;
  if (kind == RESULT_SNAPSHOT || kind == RESULT_FRAME)
    snprintf(name.text, sizeof name.text, "%s-%04d.nc", stem[kind], number);
  else
    snprintf(name.text, sizeof name.text, "%s.nc", stem[kind]);
  return name;
}

Path folder_file(const Folder *folder, Result kind, int number) {
  Path path;
  const bool slashed = folder->path[strlen(folder->path) - 1] == '/';
  snprintf(path.text, sizeof path.text, "%s%s%s", folder->path, slashed ? "" : "/",
           file_name(kind, number).text);
  return path;
}

/* -1 unless it is the very name that a run would give a file of this kind. */
static int number_in(const char *name, Result kind) {
  const long number = strtol(name + strcspn(name, "0123456789"), NULL, 10);
  return number <= INT_MAX && strcmp(name, file_name(kind, (int)number).text) == 0 ? (int)number
                                                                                   : -1;
}

static bool unusable(const Folder *folder, Error *error) {
  return refuse(error, "cannot use %s as the run's folder: %s", folder->path, strerror(errno));
}

static bool list_results(Folder *folder, Error *error) {
  DIR *listing = opendir(folder->path);
  if (!listing) return unusable(folder, error);
  for (const struct dirent *entry = readdir(listing); entry; entry = readdir(listing))
    for (Result kind = 0; kind < RESULT_COUNT; kind++) {
      const int number = number_in(entry->d_name, kind);
      if (number > folder->last[kind]) folder->last[kind] = number;
    }
  closedir(listing);
  folder->starting = faccessat(folder->descriptor, STARTING_MARK, F_OK, 0) == 0;
  return true;
}

static bool lock(Folder *folder, Error *error) {
  folder->descriptor = open(folder->path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  if (folder->descriptor < 0 || access(folder->path, W_OK) != 0) return unusable(folder, error);
  const LockResult result = lock_take(folder->descriptor, &folder->lock);
  if (result == LOCK_FAILED)
    return fail(error, "cannot write the file %s in %s: %s", LOCK_FILE, folder->path,
                strerror(errno));
  if (result == LOCK_BUSY)
    return refuse(error, "another run is writing to %s; wait for it, or choose another folder",
                  folder->path);
  return true;
}

static void broadcast_contents(Folder *folder) {
  double held[RESULT_COUNT + 1] = {[RESULT_COUNT] = folder->starting};
  for (Result kind = 0; kind < RESULT_COUNT; kind++) held[kind] = folder->last[kind];
  ranks_max(folder->ranks, held, RESULT_COUNT + 1);
  for (Result kind = 0; kind < RESULT_COUNT; kind++) folder->last[kind] = (int)held[kind];
  folder->starting = held[RESULT_COUNT] > 0;
}

bool folder_open(Folder *folder, const char *path, Ranks *ranks, Error *error) {
  *folder = (Folder){.path = path, .ranks = ranks, .descriptor = -1, .lock = -1};
  for (Result kind = 0; kind < RESULT_COUNT; kind++) folder->last[kind] = -1;
  if (strlen(path) + sizeof(FileName) >= sizeof(Path))
    return refuse(error, "the path of the run's folder is too long");
  const bool looks = ranks_lead(ranks) && (access(path, F_OK) == 0 || errno != ENOENT);
  if (!ranks_agree(ranks, !looks || (lock(folder, error) && list_results(folder, error)), error))
    return false;
  broadcast_contents(folder);
  return true;
}

void folder_close(Folder *folder) {
  if (folder->descriptor < 0) return;
  lock_release(folder->descriptor, folder->lock);
  close(folder->descriptor);
  folder->descriptor = folder->lock = -1;
}

bool folder_held_results(const Folder *folder) {
  for (Result kind = 0; kind < RESULT_COUNT; kind++)
    if (folder->last[kind] >= 0) return true;
  return false;
}

bool folder_remove(const Folder *folder, Result kind, Error *error) {
  DIR *listing = opendir(folder->path);
  if (!listing) return fail(error, "cannot list %s: %s", folder->path, strerror(errno));
  bool done = true;
  for (const struct dirent *entry = readdir(listing); done && entry; entry = readdir(listing))
    if (number_in(entry->d_name, kind) >= 0 && unlinkat(folder->descriptor, entry->d_name, 0) != 0)
      done =
          fail(error, "cannot remove %s from %s: %s", entry->d_name, folder->path, strerror(errno));
  closedir(listing);
  return done;
}

static void remove_drafts(const Folder *folder) {
  DIR *listing = opendir(folder->path);
  if (!listing) return;
  for (const struct dirent *entry = readdir(listing); entry; entry = readdir(listing))
    if (output_is_draft(entry->d_name)) unlinkat(folder->descriptor, entry->d_name, 0);
  closedir(listing);
}

bool folder_make(Folder *folder, Error *error) {
  if (folder->descriptor >= 0) {
    remove_drafts(folder);
    return true;
  }
  for (size_t end = 1; end <= strlen(folder->path); end++) {
    if (folder->path[end] != '/' && folder->path[end] != '\0') continue;
    Path parent;
    snprintf(parent.text, sizeof parent.text, "%.*s", (int)end, folder->path);
    if (mkdir(parent.text, ACCESSPERMS) != 0 && errno != EEXIST) return unusable(folder, error);
  }
  return lock(folder, error) && list_results(folder, error) &&
         (!folder_held_results(folder) ||
          refuse(error, "another run has just written to %s; choose another folder", folder->path));
}

static bool cannot_write(const Folder *folder, Error *error) {
  return fail(error, "cannot write to %s: %s", folder->path, strerror(errno));
}

bool folder_start(const Folder *folder, Error *error) {
  const int mark =
      openat(folder->descriptor, STARTING_MARK, O_WRONLY | O_CREAT | O_CLOEXEC, DEFFILEMODE);
  if (mark < 0 || close(mark) != 0) return cannot_write(folder, error);
  for (Result kind = 0; kind < RESULT_COUNT; kind++)
    if (!folder_remove(folder, kind, error)) return false;
  return true;
}

bool folder_started(const Folder *folder, Error *error) {
  return unlinkat(folder->descriptor, STARTING_MARK, 0) == 0 || cannot_write(folder, error);
}

static int is_lasting_state(const struct dirent *entry) {
  return number_in(entry->d_name, RESULT_FRAME) >= 0 ||
         number_in(entry->d_name, RESULT_SNAPSHOT) >= 0 ||
         number_in(entry->d_name, RESULT_FINAL) >= 0;
}

bool folder_list_states(const char *path, Words *states, Pool *pool, Error *error) {
  struct dirent **entry = NULL;
  const int count = scandir(path, &entry, is_lasting_state, NULL);
  if (count < 0) return refuse(error, "cannot list %s: %s", path, strerror(errno));
  const char **file = POOL_TAKE(pool, const char *, count + 1);
  for (int k = 0; k < count; k++) {
    if (file) file[k] = pool_format(pool, "%s/%s", path, entry[k]->d_name);
    free(entry[k]);
  }
  free(entry);
  *states = (Words){count, file};
  return pool_check(pool, error) &&
         (count > 0 || refuse(error, "%s holds no frame, snapshot or final.nc", path));
}
