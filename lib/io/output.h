/* An output that appears whole or not at all. It is drafted in a file of its own, which at the end
 * is renamed to the target, or copied to it if that is a pipe or a device. A symbolic link stays,
 * and its target is replaced. A path of NULL or "-" is standard output. */
#pragma once

#include <limits.h>
#include <stdio.h>

#include "base/error.h"

typedef struct {
  int draft;        /* write here: an empty regular file, closed on exec; do not close it */
  const char *name; /* for messages */
  const char *path; /* borrowed; NULL for standard output */
  char target[PATH_MAX], temporary[PATH_MAX]; /* no target for a pipe or a device */
  bool named; /* the draft is the file `temporary`; until then it ends with the process */
} Output;

/* Whether a path names standard output, as /dev/stdout does too. */
bool output_is_standard(const char *path);

/* Refuses a path that cannot be written, and a terminal: all outputs are binary. It creates
 * nothing, so a tool can ask before it starts on long work. */
bool output_check(const char *path, Error *error);

/* Checks likewise. After a success, call either output_commit or output_discard. */
bool output_begin(Output *output, const char *path, Error *error);

/* The same, for a draft that other processes can open as `temporary`. That of a pipe or a device
 * lies in `spare_folder`. */
bool output_begin_named(Output *output, const char *path, const char *spare_folder, Error *error);

/* Takes the room on disk for the draft's present length, where the file system can. */
bool output_reserve(const Output *output, Error *error);

/* Ends the output even if it fails. */
bool output_commit(Output *output, Error *error);
void output_discard(Output *output);

/* All of the above, for what a function prints. It may leave write errors in the stream. */
typedef bool Printer(const void *context, FILE *stream, Error *error);
bool output_print(const char *path, Printer *print, const void *context, Error *error);

/* Refuses an output of this size if it is for a pipe or a device, and so drafted in memory, and
 * there is too little of that. */
bool output_check_size(const char *path, double bytes, Error *error);

/* These leave their cause in errno. */
bool write_fully(int file, const void *bytes, size_t size);
bool copy_fully(int from, int to);

/* Whether a file name is that of a draft, which a killed process may have left behind. */
bool output_is_draft(const char *name);
