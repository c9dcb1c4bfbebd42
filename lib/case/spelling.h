/* How a value is written: its comment, its quotes, its case and its blanks. */
#pragma once

#include "case/key_table.h"

/* Ends a value where its comment starts, which is never inside quotes round the whole of it. */
bool spelling_cut_comment(char *value, Error *error);

/* The standard form of a value, made in place: unquoted and, unless it holds names or a path, in
 * lower case and with single blanks. */
char *spelling_standard(const Key *key, char *value);

/* Writes a standard value so that it reads back the same, and returns the end. That takes at most
 * twice its length and two quotes. */
char *spelling_write(char *out, const char *value);
