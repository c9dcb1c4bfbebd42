/* Formulas in x, y, z, t, the case's constants and the solution. */
#pragma once

#include "base/point.h"
#include "case/tape.h"

enum { MAX_FORMULA_LENGTH = 16000, MAX_QUANTITIES = 16 };

/* The inputs of a formula's tape: the coordinates, the time, and the solution's quantities. */
enum {
  INPUT_X,
  INPUT_TIME = MAX_DIM,
  INPUT_QUANTITY,
  INPUT_COUNT = INPUT_QUANTITY + MAX_QUANTITIES
};

/* What a formula may depend on, or does. */
typedef enum { ON_NOTHING = 0, ON_SPACE = 1, ON_TIME = 2, ON_SOLUTION = 4 } Dependence;

typedef struct {
  const char *name;
  double value;
} Constant;

/* The names that a case gives to its formulas. */
typedef struct {
  int constant_count;
  const Constant *constant;
  int quantity_count;
  const char *quantity[MAX_QUANTITIES];
  bool may_be_hidden[MAX_QUANTITIES]; /* by a constant, as mach is a common name for one */
} Scope;

/* The index of a quantity, or their count for another name. */
int scope_find_quantity(const Scope *scope, const char *name);

typedef struct {
  Tape tape;
  Dependence dependence;
} Formula;

/* Refuses broken syntax, unknown names, several results and a constant that is not finite. The
 * formula lies in the pool. The caller adds the place to the message. */
const Formula *formula_create(const char *text, const Scope *scope, Dependence allowed, Pool *pool,
                              Error *error);

/* The value of a constant formula; refuses one that is not finite. */
bool formula_constant(const char *text, const Scope *scope, double *value, Error *error);

/* Of a formula that does not use the solution. Any thread may call it. It may be infinite or NaN.
 */
double formula_value(const Formula *formula, Point at, double time);

static inline bool formula_uses(const Formula *formula, Dependence what) {
  return formula->dependence & what;
}

static inline bool formula_is_constant(const Formula *formula) {
  return formula->dependence == ON_NOTHING;
}

static inline bool formula_is_zero(const Formula *formula) {
  return formula_is_constant(formula) && formula_value(formula, ORIGIN, 0) == 0;
}

/* Whether every formula knows the name: a coordinate, t, pi or a function. */
bool formula_name_is_taken(const char *name);

/* Refuses z unless there are three dimensions. In one, y is 0. */
bool formula_fits_dimension(const Formula *formula, int dim, Error *error);
