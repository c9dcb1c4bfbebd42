/* The commas in lists of numbers and of arguments. */
#pragma once

#include <stddef.h>

#include "base/error.h"

/* Refuses a comma that may be a decimal one, in a list or among a function's arguments: as in
 * "0,05", or in "1,5, 7", where the other commas are set off by a blank and no number has a point.
 */
bool list_check_commas(const char *text, Error *error);

/* The first of the characters in `stops` that lies outside all parentheses; or else a ')' that
 * closes none, or the end of the text. Returns its index. */
size_t list_span(const char *text, const char *stops);
