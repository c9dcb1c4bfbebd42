/* Text as people save it. Every reader of a text format starts here, and nothing here depends on
 * the locale. */
#pragma once

#include "base/pool.h"

/* The bytes of a text file as one UTF-8 string from the pool, with each line ended by '\n'.
 * Reads UTF-8 and UTF-16, with or without a byte-order mark, and UTF-32 with one; a byte that is
 * not UTF-8 counts as Latin-1. Lines may end in LF, CRLF or CR. Tabs and typographic spaces become
 * ' ', the typographic minus becomes '-', and spaces of no width go. Refuses binary data; the
 * caller adds the file's name. */
char *text_decode(const char *bytes, size_t size, Pool *pool, Error *error);

typedef struct {
  char utf8[5];
} Character;

/* Takes the next character off a text that has one, in a form that any XML may hold: a byte that is
 * not UTF-8 counts as Latin-1, and a control character other than '\n' becomes ' '. */
Character text_take_printable(const char **rest);

/* Cuts the next line off `*rest`, in place and without its '\n'. NULL after the last one. */
char *text_next_line(char **rest);

/* Cuts white space off both ends, in place, and returns the new start. */
char *text_trim(char *text);

/* Changes A to Z into a to z, in place, and returns the text. */
char *text_lower(char *text);

/* The length of the unsigned decimal number that the text starts with, or 0. Its exponent may be
 * Fortran's, as in 1.0D-3. */
size_t text_number_length(const char *text);

/* False unless the whole text is one finite decimal number, with or without a sign. */
bool text_number(const char *text, double *value);

/* Likewise, but anything may follow the number. */
bool text_leading_number(const char *text, double *value);

/* The two texts as one, which lasts as long as the program. It is for the few names that are made
 * of the program's own words, such as total_density, and never for input. Not for threads. */
const char *text_joined(const char *start, const char *end);

static inline bool is_digit(char c) { return c >= '0' && c <= '9'; }

static inline char lower_case(char c) { return (char)(c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c); }
