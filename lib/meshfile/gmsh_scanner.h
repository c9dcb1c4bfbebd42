/* The words and numbers of a Gmsh file, in text or in binary. The first fault is kept in the Error,
 * with its place, and after it every number reads as 0. So a caller need only look at `failed`
 * before it loops or indexes. */
#pragma once

#include <stdint.h>

#include "base/file.h"

typedef struct {
  const char *path;
  const char *start, *next, *end;
  const char *section; /* for messages */
  int version;         /* 2 or 4 */
  bool binary_file, swapped;
  bool binary;    /* the numbers that come next are */
  int size_bytes; /* of a count or a tag in binary */
  bool failed;
  Error *error;
} Scanner;

/* Passes the file's $MeshFormat. */
bool scanner_open(Scanner *scanner, const char *path, FileBytes file, Pool *pool, Error *error);

/* Notes a fault at the place that has been reached, unless there is one already. */
void scanner_refuse(Scanner *scanner, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

/* Enters the next section, in text, and returns its name without the '$'. NULL at the end. */
const char *scanner_enter(Scanner *scanner, Pool *pool);

/* In a binary file, passes the end of the line and goes on in binary. */
void scanner_start_data(Scanner *scanner);

/* The first wants the section to end here, and the second passes what is left of it. */
void scanner_leave(Scanner *scanner);
void scanner_skip_section(Scanner *scanner);

/* Passes this word of text if it comes next, and says whether it did. */
bool scanner_accept(Scanner *scanner, const char *word);

int scan_int(Scanner *scanner);
double scan_real(Scanner *scanner);
void scan_past_reals(Scanner *scanner, int count);

/* The number of a node or an element. */
int64_t scan_tag(Scanner *scanner);

/* A count of items with at least so many numbers each. Refuses one that the file has no room for.
 */
int scan_count(Scanner *scanner, int numbers_each);

/* The rest of the line, without its quotes. */
const char *scan_name(Scanner *scanner, Pool *pool);
