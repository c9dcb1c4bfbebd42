/* Files that a case refers to. */
#pragma once

#include "base/pool.h"

typedef struct {
  const char *bytes; /* followed by a 0 */
  size_t size;
} FileBytes;

/* Reads the whole of a regular file into the pool. The caller adds the path to the message. */
bool file_read(const char *path, FileBytes *file, Pool *pool, Error *error);
