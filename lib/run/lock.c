/* NFS and Lustre pass on to other machines only the lock of a regular file, and NFS only if the
 * file is open for writing. The folder itself is locked as well, for the scripts and earlier
 * releases that look for that. */
#include "run/lock.h"

#include <errno.h>
#include <fcntl.h>
#include <stdbool.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

static bool is_busy(int descriptor) {
  return flock(descriptor, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK;
}

static int open_file(int folder, int flags) {
  return openat(folder, LOCK_FILE, O_RDWR | O_NOFOLLOW | O_CLOEXEC | flags, DEFFILEMODE);
}

/* The last holder may have removed the file between our opening and locking it. Opening it again
 * makes NFS ask the server, where stat might answer from its cache. */
static bool is_still_named(int folder, int file) {
  const int again = open_file(folder, 0);
  if (again < 0) return false;
  struct stat held, named;
  const bool same =
      fstat(file, &held) == 0 && fstat(again, &named) == 0 && held.st_ino == named.st_ino;
  close(again);
  return same;
}

/* Whoever may write to the folder must be able to take over the file of a run that was killed. */
static void share_like_folder(int folder, int file) {
  struct stat status;
  if (fstat(folder, &status) == 0) fchmod(file, status.st_mode & DEFFILEMODE);
}

LockResult lock_take(int folder, int *file) {
  enum { TRIES = 10 }; /* each that fails means that another run has just ended */
  *file = -1;
  if (is_busy(folder)) return LOCK_BUSY;
  for (int tried = 0; tried < TRIES; tried++) {
    const int opened = open_file(folder, O_CREAT);
    if (opened < 0) return LOCK_FAILED;
    const bool busy = is_busy(opened);
    if (!busy && is_still_named(folder, opened)) {
      share_like_folder(folder, opened);
      *file = opened;
      return LOCK_TAKEN;
    }
    close(opened);
    if (busy) break;
  }
  return LOCK_BUSY;
}

/* The name goes first, so that nobody locks a file that is about to lose it. A file that stays does
 * no harm. */
void lock_release(int folder, int file) {
  if (file < 0) return;
  unlinkat(folder, LOCK_FILE, 0);
  close(file);
}
