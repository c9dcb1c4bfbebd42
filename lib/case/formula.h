/* Formulas in x, y and t. */
#pragma once

#include "base/error.h"
#include "base/point.h"

typedef struct Formula Formula;

enum { MAX_FORMULA_LENGTH = 16000 }; /* muparser stops at 20,000 characters */

/* The variables that a formula may use. */
typedef enum { FORMULA_CONSTANT, FORMULA_IN_SPACE, FORMULA_IN_SPACE_AND_TIME } FormulaScope;

/* Refuses broken syntax, unknown names, assignments, several results and a constant that is not
 * finite. The caller owns the formula and adds the place to the message. */
Formula *formula_create(const char *text, FormulaScope scope, Error *error);
void formula_destroy(Formula *formula);

/* May be called from the threads of a parallel sweep. The value may be infinite or NaN. */
double formula_value(const Formula *formula, Point at, double time);

bool formula_uses_time(const Formula *formula);
bool formula_is_constant(const Formula *formula);

/* The value of a constant formula; refuses one that is not finite. */
bool formula_constant(const char *text, double *value, Error *error);
