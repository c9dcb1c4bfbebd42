/* A file or a pipe, opened once and told apart by what it holds. Pass it on to simulation_read_from
 * or history_read_from. A path of NULL or "-" is standard input. */
#pragma once

#include <stddef.h>

#include "base/ranks.h"
#include "io/dataset.h"

typedef struct {
  const char *name; /* for messages: the borrowed path, or "standard input" */
  Content content;
  char *bytes; /* not to be written */
  size_t size;
  int descriptor; /* of a regular file, which `bytes` maps; -1 for a pipe, which it copies */
  int dataset;    /* NetCDF's id, or -1 */
} Input;

/* Refuses a terminal, an empty file, and NetCDF that is cut short, foreign or of a newer format.
 * After a success, call input_close. */
bool input_open(Input *input, const char *path, Error *error);
/* Likewise on each rank. Several can share only a regular file. */
bool input_open_on(const Ranks *ranks, Input *input, const char *path, Error *error);
void input_close(Input *input);

/* Whether a path names standard input or a FIFO, which can be read only once. */
bool input_is_pipe(const char *path);

/* What messages call the input at a path. */
const char *input_name(const char *path);
