#include "case/formula.h"

#include <omp.h>
#include <string.h>

#include "base/parallel.h"
#include "check.h"

static const Scope NO_NAMES = {0};

/* At x = 2, y = 3 and t = 5. */
static double value_of(const char *text) {
  Error error;
  Pool pool = {0};
  const Formula *formula = formula_create(text, &NO_NAMES, ON_SPACE | ON_TIME, &pool, &error);
  const double value = CHECK(formula, "%s: %s", text, error.message)
                           ? formula_value(formula, (Point){{2, 3}}, 5)
                           : HUGE_VAL;
  pool_release(&pool);
  return value;
}

TEST(formulas_have_their_textbook_values) {
  static const struct {
    const char *text;
    double value;
  } known[] = {
      {"x + 10*y + 100*t", 532},
      {"pi", M_PI},
      {"-x^2", -4},
      {"2^3^2", 512},
      {"x**-1", 0.5},
      {"1/2", 0.5},
      {"1.0D-3*X + 1d1", 10.002},
      {"SIN (Pi/6) + cos(pi/3) + tan(pi/4)", 2},
      {"asin(1) + acos(0) + 4*atan(1)", 2 * M_PI},
      {"sinh(ln(x)) + cosh(log(x)) + tanh(ln(x))", 2.6},
      {"asinh(0.75) + acosh(1.25) + atanh(0.6)", 3 * M_LN2},
      {"exp(1)", M_E},
      {"log2(8) + log10(100) + sqrt(x)", 5 + M_SQRT2},
      {"erf(1)", 0.8427007929497149},
      {"erfc(1)", 0.1572992070502851},
      {"abs(-x) + 10*sign(-y) + 100*sign(0)", -8},
      {"floor(-1.5) + 10*ceil(1.2) + 100*round(2.5)", 318},
      {"atan2(1, -1)", 0.75 * M_PI},
      {"hypot(y, 4) + pow(x, y)", 13},
      {"mod(-0.25, 1) + mod(t, y)", 2.75},
      {"min(y, x, t) + 10*max(y, t, x)", 52},
      {"1 < x && x <= 2 ? 7 : 8", 7},
      {"x > 2 || y != 3 ? 1 : t == 5 ? 2 : 3", 2},
      {"(x < y) == (y < t)", 1},
      {"(0.5 && 1) + 10*(0 || 0.25) + 100*(1 || 0 && 0)", 111},
      {"t - y - x + t/x/x", 1.25},
      {"2^-x*y + x*-y + -x^-x", -5.5},
      {"x^3 + x^0.5*x^1.5 + (-x)^9", -500},
  };
  for (size_t k = 0; k < sizeof known / sizeof *known; k++) {
    const double value = value_of(known[k].text);
    CHECK(fabs(value - known[k].value) <= 1e-15 * fabs(known[k].value), "%s is %.17g",
          known[k].text, value);
  }
}

TEST(a_nan_is_not_hidden) {
  CHECK(isnan(value_of("min(1, sqrt(-x))")) && isnan(value_of("min(sqrt(-x), 1)")), "by min");
  CHECK(isnan(value_of("max(1, sqrt(-x))")) && isnan(value_of("max(sqrt(-x), 1)")), "by max");
  CHECK(isnan(value_of("sign(sqrt(-x))")), "by sign");
}

TEST(broken_formulas_are_refused_with_the_cause) {
  static const char *const bad[][2] = {
      {"", "ends too early"},
      {"x +", "ends too early"},
      {"2x", "* is missing"},
      {"2 sin(x)", "* is missing"},
      {"2(x)", "* is missing"},
      {"(x", "')' is missing"},
      {"x)", "parenthesis is out of place"},
      {"x * / 2", "out of place"},
      {"x & y", "out of place"},
      {"sin(x, y)", "too many arguments"},
      {"atan2(x)", "too few arguments"},
      {"min()", "too few arguments"},
      {"x < 0 ? 1", "lacks its ':'"},
      {"sin x", "sin is a function"},
      {"sni(x)", "did you mean 'sin'?"},
      {"rnd()", "unknown name"},
      {"x = 1", "compare with =="},
      {"1,5", "write decimals with a point"},
      {"(1,5)", "broken formula"},
      {"0 < x < 1", "do not chain"},
      {"2×x", "cannot hold '×'"},
      {"1e999*x", "too large"},
      {"log(0)", "not a finite number"},
      {"t", "not on t"},
  };
  for (size_t k = 0; k < sizeof bad / sizeof *bad; k++) {
    Error error = {0};
    Pool pool = {0};
    const Formula *formula = formula_create(bad[k][0], &NO_NAMES, ON_SPACE, &pool, &error);
    CHECK(!formula && error.status == STATUS_BAD_INPUT && strstr(error.message, bad[k][1]),
          "%s: %s", bad[k][0], error.message);
    pool_release(&pool);
  }
}

TEST(a_formula_knows_its_variables) {
  static const struct {
    const char *text;
    bool constant, uses_time;
  } known[] = {{"exp(tan(1))", true, false}, {"y", false, false}, {"T", false, true}};
  for (size_t k = 0; k < sizeof known / sizeof *known; k++) {
    Error error;
    Pool pool = {0};
    const Formula *formula =
        formula_create(known[k].text, &NO_NAMES, ON_SPACE | ON_TIME, &pool, &error);
    REQUIRE(formula, "%s", error.message);
    double value = 0;
    CHECK(formula_is_constant(formula) == known[k].constant, "%s", known[k].text);
    CHECK(formula_constant(known[k].text, &NO_NAMES, &value, &error) == known[k].constant, "%s",
          known[k].text);
    CHECK(formula_uses(formula, ON_TIME) == known[k].uses_time, "%s", known[k].text);
    pool_release(&pool);
  }
}

typedef struct {
  const Formula *formula;
  double *value;
} Tabulation;

static void tabulate(const void *arguments, int begin, int end) {
  const Tabulation *table = arguments;
  for (int k = begin; k < end; k++)
    table->value[k] = formula_value(table->formula, (Point){{k, 1}}, k);
}

TEST(threads_do_not_disturb_each_other) {
  enum { COUNT = 100000 };
  static double value[COUNT];
  Error error;
  Pool pool = {0};
  const Formula *formula = formula_create("x*t + y", &NO_NAMES, ON_SPACE | ON_TIME, &pool, &error);
  REQUIRE(formula, "%s", error.message);
  omp_set_num_threads(4);
  PARALLEL(COUNT, {tabulate, &(Tabulation){formula, value}, 1});
  for (int k = 0; k < COUNT; k++) CHECK(value[k] == (double)k * k + 1, "%g at %d", value[k], k);
  pool_release(&pool);
}
