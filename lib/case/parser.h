/* The syntax of formulas: from their text to steps on a tape, and the commas in and between them.
 */
#pragma once

#include "case/tape.h"

enum { MAX_NAME_LENGTH = 60 };

/* Gives the step that a name in lower case stands for, or refuses it. */
typedef bool NameReader(const void *context, const char *name, Recorder *recorder, int *step,
                        Error *error);

typedef struct {
  NameReader *read;
  const void *context;
} Names;

/* It knows pi and the functions itself. */
bool parse_formula(const char *text, Names names, Recorder *recorder, int *result, Error *error);

/* Refuses a comma that may be a decimal one, in a list or among a function's arguments: as in
 * "0,05", or in "1,5, 7", where the other commas are set off by a blank and no number has a point.
 */
bool list_check_commas(const char *text, Error *error);

/* The first of the characters in `stops` that lies outside all parentheses; or else a ')' that
 * closes none, or the end of the text. Returns its index. */
size_t list_span(const char *text, const char *stops);

static inline bool is_name_character(char c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') || c == '_';
}
