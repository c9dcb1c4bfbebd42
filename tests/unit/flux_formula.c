/* A scalar law's flux as a formula: its derivative, and its speeds between two states. */
#include <string.h>

#include "check.h"
#include "support/trial.h"

static Trial law(const char *flux) {
  return trial_start(STRAIGHT,
                     "%s mesh.cells=1 model.equations=scalar initial.u=0.4 model.flux_x=%s",
                     periodic_domain(1), flux);
}

static double flux_at(const Physics *physics, double u) {
  return physics->equations->flux(physics, 1, (Fields){{vec_of(u)}}, axis(0)).f[0][0];
}

static void check_slope(const char *flux) {
  Trial trial = law(flux);
  const Physics *physics = &trial.state->physics;
  const double h = 1e-6, u = 0.4;
  const double quotient = (flux_at(physics, u + h) - flux_at(physics, u - h)) / (2 * h);
  const double slope =
      physics->equations->speeds(physics, 1, (Fields){{vec_of(u)}}, axis(0)).fastest[0];
  CHECK(fabs(slope - quotient) < 1e-8 * (1 + fabs(quotient)), "%s: %.12g, not %.12g", flux, slope,
        quotient);
  trial_end(&trial);
}

TEST(each_function_and_operator_has_the_slope_of_its_differences) {
  for (const Function *function = FUNCTIONS; function < FUNCTIONS + FUNCTION_COUNT; function++) {
    static const char *const pairs[] = {"3*u,u^2+0.1", "u^2+0.1,3*u"};
    char flux[64];
    for (int k = 0; k < (function->binary ? 2 : 1); k++) {
      const char *single = strcmp(function->name, "acosh") == 0 ? "3*u" : "2*u";
      snprintf(flux, sizeof flux, "%s(%s)", function->name, function->binary ? pairs[k] : single);
      check_slope(flux);
    }
  }
  static const char *const others[] = {"u^2/(u^2+(1-u)^2/2)", "-u^5+1/u",    "u<1?u^3:u",
                                       "u>1?u^3:-u",          "2^u*abs(-u)", "(u-1)^3/3-u*(2-u)",
                                       "u+sqrt(max(u-1,0))"};
  for (size_t k = 0; k < sizeof others / sizeof *others; k++) check_slope(others[k]);
}

static void check_speeds(const char *flux, double a, double b, double slowest, double fastest) {
  Trial trial = law(flux);
  const Physics *physics = &trial.state->physics;
  const Speeds speeds = physics->equations->speeds_between(physics, 1, (Fields){{vec_of(a)}},
                                                           (Fields){{vec_of(b)}}, axis(0));
  CHECK(fabs(speeds.slowest[0] - slowest) < 1e-9 && fabs(speeds.fastest[0] - fastest) < 1e-9,
        "%s: %.12g to %.12g", flux, speeds.slowest[0], speeds.fastest[0]);
  trial_end(&trial);
}

TEST(a_polynomial_keeps_its_values) {
  Trial trial = law("-(u-1)^3/3+u*(2-u)+5");
  const double flux = flux_at(&trial.state->physics, 4);
  CHECK(fabs(flux + 12) < 1e-13, "%.17g", flux);
  trial_end(&trial);
}

TEST(the_speeds_between_two_states_include_those_of_the_states_between) {
  check_speeds("u^2/(u^2+(1-u)^2)", 1, 0, 0, 2);
  check_speeds("u^3", -1, 2, 0, 12);
  check_speeds("u^4/4-u^2/2", -1, 1, -2 / sqrt(27), 2 / sqrt(27));
  check_speeds("sin(u)", M_PI / 4, 14 * M_PI / 4, -1, 1);
  check_speeds("sin(u)", 100, 101, cos(100), 1);
  check_speeds("exp(u)", 0, 1, 1, M_E);
}
