#include "case/vocabulary.h"

#include <string.h>

static double sign(double a) { return isnan(a) ? a : (a > 0) - (a < 0); }

/* With the sign of the period, so that mod(x - t, 1) is periodic through 0. */
static double modulo(double a, double period) {
  const double rest = fmod(a, period);
  return rest != 0 && (rest < 0) != (period < 0) ? rest + period : rest;
}

/* Unlike fmin and fmax, these do not hide a NaN. */
static double minimum(double a, double b) { return b < a || isnan(b) ? b : a; }
static double maximum(double a, double b) { return b > a || isnan(b) ? b : a; }

static Vec all_roots(Vec a, Vec unused __attribute__((unused))) { return vec_sqrt(a); }
static Vec all_sizes(Vec a, Vec unused __attribute__((unused))) { return vec_abs(a); }

const Function FUNCTIONS[] = {
    {"sin", .unary = sin, .slope = {"cos(a)"}},
    {"cos", .unary = cos, .slope = {"-sin(a)"}},
    {"tan", .unary = tan, .slope = {"1 + tan(a)^2"}},
    {"asin", .unary = asin, .slope = {"1/sqrt(1 - a^2)"}},
    {"acos", .unary = acos, .slope = {"-1/sqrt(1 - a^2)"}},
    {"atan", .unary = atan, .slope = {"1/(1 + a^2)"}},
    {"sinh", .unary = sinh, .slope = {"cosh(a)"}},
    {"cosh", .unary = cosh, .slope = {"sinh(a)"}},
    {"tanh", .unary = tanh, .slope = {"1 - tanh(a)^2"}},
    {"asinh", .unary = asinh, .slope = {"1/sqrt(a^2 + 1)"}},
    {"acosh", .unary = acosh, .slope = {"1/sqrt(a^2 - 1)"}},
    {"atanh", .unary = atanh, .slope = {"1/(1 - a^2)"}},
    {"exp", .unary = exp, .slope = {"exp(a)"}},
    {"log", .unary = log, .slope = {"1/a"}},
    {"ln", .unary = log, .slope = {"1/a"}},
    {"log2", .unary = log2, .slope = {"1/(a*ln(2))"}},
    {"log10", .unary = log10, .slope = {"1/(a*ln(10))"}},
    {"sqrt", .unary = sqrt, .slope = {"0.5/sqrt(a)"}, .on_vectors = all_roots},
    {"erf", .unary = erf, .slope = {"2/sqrt(pi)*exp(-a^2)"}},
    {"erfc", .unary = erfc, .slope = {"-2/sqrt(pi)*exp(-a^2)"}},
    {"abs", .unary = fabs, .slope = {"(a > 0) - (a < 0)"}, .on_vectors = all_sizes},
    {"sign", .unary = sign, .slope = {"0"}},
    {"floor", .unary = floor, .slope = {"0"}},
    {"ceil", .unary = ceil, .slope = {"0"}},
    {"round", .unary = round, .slope = {"0"}},
    {"atan2", .binary = atan2, .slope = {"b/(a^2 + b^2)", "-a/(a^2 + b^2)"}},
    {"hypot", .binary = hypot, .slope = {"a/hypot(a, b)", "b/hypot(a, b)"}},
    {"mod", .binary = modulo, .slope = {"1", "-floor(a/b)"}},
    {"pow", .binary = pow, .slope = {"b*a^(b - 1)", "a^b*ln(a)"}},
    {"min", .binary = minimum, .slope = {"a <= b", "a > b"}, .takes_any_number = true},
    {"max", .binary = maximum, .slope = {"a >= b", "a < b"}, .takes_any_number = true},
};

const int FUNCTION_COUNT = sizeof FUNCTIONS / sizeof *FUNCTIONS;

const Function *function_named(const char *name) {
  for (int k = 0; k < FUNCTION_COUNT; k++)
    if (!strcmp(name, FUNCTIONS[k].name)) return &FUNCTIONS[k];
  return NULL;
}
