/* From a formula as it was typed to the text that muparser gets. Refuses what muparser would take
 * in a sense that the user did not mean, and what it would explain poorly. */
#pragma once

#include "case/formula.h"
#include "case/vocabulary.h"

typedef struct {
  char text[MAX_FORMULA_LENGTH + 1];
  bool uses[VARIABLE_COUNT];
} Expression;

bool expression_prepare(Expression *expression, const char *typed, FormulaScope scope,
                        Error *error);

/* Refuses a comma that may be a decimal one, in a list or among a function's arguments: as in
 * "0,05", or in "1,5, 7", where the other commas are set off by a blank and no number has a point.
 */
bool expression_check_commas(const char *text, Error *error);

/* The first of the characters in `stops` that lies outside all parentheses; or else a ')' that
 * closes none, or the end of the text. Returns its index. */
size_t expression_span(const char *text, const char *stops);
