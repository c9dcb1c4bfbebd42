/* The lock that keeps a second run out of a folder, also from another machine.
 * pipelines/common/lock.sh takes the same one. */
#pragma once

#define LOCK_FILE ".dyma-lock"

typedef enum {
  LOCK_TAKEN, /* or the file system has no locks, and the run goes ahead without one */
  LOCK_BUSY,
  LOCK_FAILED /* with the cause in errno */
} LockResult;

/* `folder` is a descriptor. `*file` becomes that of the lock, or -1 unless it is taken. */
LockResult lock_take(int folder, int *file);

/* Leaves no file behind. The folder's descriptor must be closed next. */
void lock_release(int folder, int file);
