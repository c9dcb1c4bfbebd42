#include "case/vocabulary.h"

#include <math.h>
#include <string.h>

#include "base/nearest.h"

static double sign(double a) { return isnan(a) ? a : (a > 0) - (a < 0); }

/* With the sign of the period, so that mod(x - t, 1) is periodic through 0. */
static double modulo(double a, double period) {
  const double rest = fmod(a, period);
  return rest != 0 && (rest < 0) != (period < 0) ? rest + period : rest;
}

/* Unlike fmin and fmax, these do not hide a NaN. */
static double minimum(const double *a, int count) {
  double least = a[0];
  for (int k = 1; k < count; k++)
    if (a[k] < least || isnan(a[k])) least = a[k];
  return least;
}

static double maximum(const double *a, int count) {
  double most = a[0];
  for (int k = 1; k < count; k++)
    if (a[k] > most || isnan(a[k])) most = a[k];
  return most;
}

const Term TERMS[] = {
    {"x", TERM_VARIABLE, .variable = VARIABLE_X},
    {"y", TERM_VARIABLE, .variable = VARIABLE_Y},
    {"t", TERM_VARIABLE, .variable = VARIABLE_T},
    {"pi", TERM_CONSTANT, .constant = M_PI},
    {"sin", TERM_UNARY, .unary = sin},
    {"cos", TERM_UNARY, .unary = cos},
    {"tan", TERM_UNARY, .unary = tan},
    {"asin", TERM_UNARY, .unary = asin},
    {"acos", TERM_UNARY, .unary = acos},
    {"atan", TERM_UNARY, .unary = atan},
    {"sinh", TERM_UNARY, .unary = sinh},
    {"cosh", TERM_UNARY, .unary = cosh},
    {"tanh", TERM_UNARY, .unary = tanh},
    {"asinh", TERM_UNARY, .unary = asinh},
    {"acosh", TERM_UNARY, .unary = acosh},
    {"atanh", TERM_UNARY, .unary = atanh},
    {"exp", TERM_UNARY, .unary = exp},
    {"log", TERM_UNARY, .unary = log},
    {"ln", TERM_UNARY, .unary = log},
    {"log2", TERM_UNARY, .unary = log2},
    {"log10", TERM_UNARY, .unary = log10},
    {"sqrt", TERM_UNARY, .unary = sqrt},
    {"erf", TERM_UNARY, .unary = erf},
    {"erfc", TERM_UNARY, .unary = erfc},
    {"abs", TERM_UNARY, .unary = fabs},
    {"sign", TERM_UNARY, .unary = sign},
    {"floor", TERM_UNARY, .unary = floor},
    {"ceil", TERM_UNARY, .unary = ceil},
    {"round", TERM_UNARY, .unary = round},
    {"atan2", TERM_BINARY, .binary = atan2},
    {"hypot", TERM_BINARY, .binary = hypot},
    {"mod", TERM_BINARY, .binary = modulo},
    {"pow", TERM_BINARY, .binary = pow},
    {"min", TERM_VARIADIC, .variadic = minimum},
    {"max", TERM_VARIADIC, .variadic = maximum},
};

enum { COUNT = sizeof TERMS / sizeof *TERMS };
const int TERM_COUNT = COUNT;

const Term *term_named(const char *name) {
  for (int k = 0; k < COUNT; k++)
    if (!strcmp(name, TERMS[k].name)) return &TERMS[k];
  return NULL;
}

const char *term_nearest(const char *name) {
  const char *names[COUNT];
  for (int k = 0; k < COUNT; k++) names[k] = TERMS[k].name;
  return nearest_word(name, names, COUNT);
}
