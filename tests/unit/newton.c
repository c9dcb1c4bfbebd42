/* The Jacobian against differences of the operator, and Newton's method on it. */
#include <string.h>

#include "check.h"
#include "steady/pseudo_time.h"
#include "support/trial.h"

#define GAS                                                                                        \
  "model.equations=nsf model.viscosity=0.05 adapt.model=full initial.density=1+0.2*sin(x+y) "
#define STIRRED "initial.velocity_x=0.5+0.1*cos(x+y) initial.velocity_y=0.3+0.1*sin(x) "

static double gap_between(const float *a, const float *b, size_t length) {
  double gap = 0, size = 0;
  for (size_t k = 0; k < length; k++) {
    gap = larger(gap, fabs((double)(a[k] - b[k])));
    size = larger(size, fabs((double)a[k]));
  }
  return gap / size;
}

/* A central difference along a random change, with the sensor held. */
static void compare_with_differences(PseudoTime *time, const char *words) {
  Newton *newton = time->newton;
  Residual *residual = &newton->residual;
  const size_t length = newton->gmres.length;
  const double step = 1e-5;
  float *change = time->change, *difference = time->left, *product = newton->gmres.basis,
        *none = newton->gmres.directions;
  uint64_t seed = 1;
  residual->at.totals = &(const Totals){0};
  REQUIRE(jacobian_assemble(&newton->jacobian), "no Jacobian for %s", words);
  for (size_t k = 0; k < length; k++) change[k] = (float)uniform(&seed, -1, 1);
  for (int side = 0; side < 2; side++) {
    residual_displace(residual, change, side ? -step : step);
    CHECK(residual_difference(residual, SENSOR_STAYS, 0.5 / step, side ? product : difference),
          "no rate");
  }
  for (size_t k = 0; k < length; k++) difference[k] -= product[k];
  memset(newton->shift, 0, newton->jacobian.graph.rows * sizeof(float));
  matrix_residual(&newton->jacobian.matrix, newton->shift, memset(none, 0, length * sizeof(float)),
                  change, product);
  const double gap = gap_between(difference, product, length);
  CHECK(gap < 1e-4, "off by %g at degree %d for %s", gap, residual->unknowns.degree, words);
  residual->at.totals = &time->totals;
}

static void check_jacobian(Bend bend, int dim, Upwinding upwinding, double width,
                           const char *words) {
  Trial trial =
      trial_start(bend, "%s mesh.cells=%d scheme.degree=%d scheme.slope=van_albada %s",
                  periodic_domain(dim), dim == MAX_DIM ? 3 : 5, dim == MAX_DIM ? 1 : 2, words);
  trial.state->physics.upwinding = upwinding;
  PseudoTime time;
  Error error = {0};
  bool good = pseudo_time_open(&time, loop_scheme(trial.loop), &error);
  for (int degree = 0; good && degree <= trial.state->settings->scheme.degree; degree++) {
    smearing_follow(&time.smearing, width);
    CHECK(time.smearing.acts == (width > 0), "the smearing does not act");
    good = pseudo_time_restart(&time, degree, &error);
    if (good) compare_with_differences(&time, words);
  }
  CHECK(good, "%s", error.message);
  pseudo_time_close(&time);
  trial_end(&trial);
}

TEST(the_jacobian_is_the_derivative_of_the_operator) {
  const Upwinding plain = {0};
  check_jacobian(STRAIGHT, 1, plain, 0,
                 "model.equations=burgers model.viscosity=0.1 adapt.model=full initial.u=2+sin(x)");
  check_jacobian(REFINED, 2, plain, 0, GAS STIRRED "initial.pressure=1");
  check_jacobian(BENT, MAX_DIM, plain, 0, GAS STIRRED "initial.velocity_z=0.2 initial.pressure=1");
}

TEST(so_it_is_in_slow_flow_and_at_smeared_shocks) {
  check_jacobian(BENT, 2, (Upwinding){0.1, 1}, 0, GAS STIRRED "initial.pressure=300");
  check_jacobian(BENT, 2, (Upwinding){0.1, 1}, 0,
                 "model.equations=shallow_water initial.height=30 " STIRRED);
  check_jacobian(REFINED, 2, (Upwinding){0}, 2, GAS STIRRED "initial.pressure=0.1");
}

/* u'' = -sin x with a mean of 1 has the solution 1 + sin x. The problem is linear, so one step of
 * Newton's method finds it. */
TEST(one_full_step_solves_a_linear_problem_and_keeps_its_total) {
  Trial trial = trial_start(
      STRAIGHT,
      "%s mesh.cells=12 scheme.degree=3 model.equations=advection model.velocity=0,0 "
      "model.viscosity=1 adapt.model=full scheme.limiter=none initial.u=1 source.u=sin(x)",
      periodic_domain(2));
  PseudoTime time;
  Error error = {0};
  if (CHECK(pseudo_time_open(&time, loop_scheme(trial.loop), &error) &&
                pseudo_time_restart(&time, 3, &error),
            "%s", error.message)) {
    CHECK(time.totals.is_held[0], "the total is not held");
    const GmresResult result = newton_solve(time.newton, 1e-5, time.change).gmres;
    residual_displace(&time.newton->residual, time.change, 1);
    memcpy(trial.state->u, time.newton->residual.trial,
           state_nodal_size(trial.state) * sizeof(Vec));
    const double gap = trial_error(&trial, 0, "1+sin(x)");
    CHECK(gap < 1e-3 && result.iterations < 30, "off by %g after %d iterations", gap,
          result.iterations);
  }
  pseudo_time_close(&time);
  trial_end(&trial);
}
