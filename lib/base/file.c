#include "base/file.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/memory.h"

static bool cannot_read(Error *error) { return refuse(error, "cannot read: %s", strerror(errno)); }

static bool read_open(int descriptor, FileBytes *file, Pool *pool, Error *error) {
  struct stat status;
  if (fstat(descriptor, &status) != 0) return cannot_read(error);
  if (!S_ISREG(status.st_mode)) return refuse(error, "this is not a regular file");
  const size_t size = status.st_size;
  if (!memory_check(need_of((double)size), "the file", "use a smaller one", error)) return false;
  char *bytes = pool_take(pool, size + 1, 1);
  if (!pool_check(pool, error)) return false;
  *file = (FileBytes){bytes, 0};
  for (ssize_t got = 1; got > 0 && file->size < size; file->size += got) {
    got = read(descriptor, bytes + file->size, size - file->size);
    if (got < 0) return cannot_read(error);
  }
  return true;
}

bool file_read(const char *path, FileBytes *file, Pool *pool, Error *error) {
  /* Without O_NONBLOCK, a named pipe would wait for a writer before it could be refused. */
  const int descriptor = open(path, O_RDONLY | O_NOCTTY | O_CLOEXEC | O_NONBLOCK);
  if (descriptor < 0) return cannot_read(error);
  const bool done = read_open(descriptor, file, pool, error);
  close(descriptor);
  return done;
}
