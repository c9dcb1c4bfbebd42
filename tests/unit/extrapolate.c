#include "converge/extrapolate.h"

#include <math.h>

#include "check.h"

enum { RUNS = 4 };
static const double FINENESS[RUNS] = {1, 2, 3.4, 9};

/* Runs whose errors are these multiples of one continuous shape. */
static Series series_of(bool is_field, const double *error) {
  Series series = {.is_field = is_field, .is_viscous = true, .norm = NORM_L2, .degree = 3};
  for (int run = 0; run < RUNS; run++) {
    series.fineness[run] = FINENESS[run];
    series.reading[run] = (Reading){1 + error[run], 1e-12, 0};
    for (int other = 0; other < run; other++) {
      const double size = fabs(error[run] - error[other]);
      series.distance[run][other] = (Distance){size, size};
    }
  }
  return series;
}

TEST(a_power_of_the_cell_size_is_recovered_from_uneven_steps) {
  for (int halves = 2; halves <= 8; halves++)
    for (int is_field = 0; is_field <= 1; is_field++) {
      double error[RUNS];
      for (int run = 0; run < RUNS; run++) error[run] = 0.1 * pow(FINENESS[run], -0.5 * halves);
      const Series series = series_of(is_field, error);
      const Estimate estimate = extrapolate(&series, RUNS - 1);
      CHECK(estimate.trend == TREND_CONVERGING && fabs(estimate.order - 0.5 * halves) < 1e-8 &&
                fabs(estimate.error / error[RUNS - 1] - (is_field ? 1 : 1.25)) < 1e-8,
            "order %g: found %g, and the error %g for %g", 0.5 * halves, estimate.order,
            estimate.error, error[RUNS - 1]);
    }
}

TEST(a_low_order_that_persists_is_believed) {
  double error[RUNS];
  for (int run = 0; run < RUNS; run++) error[run] = 0.1 * pow(FINENESS[run], -0.35);
  const Series series = series_of(true, error);
  const double ratio = extrapolate(&series, RUNS - 1).error / error[RUNS - 1];
  CHECK(fabs(ratio - 1) < 1e-8, "%g", ratio);
}

TEST(two_runs_that_agree_by_chance_do_not_hide_the_error) {
  const Series series = series_of(false, (double[RUNS]){1e-2, -1e-3, -1e-3, 0});
  const double error = extrapolate(&series, 2).error;
  CHECK(error > 1e-4, "%g", error);
}

TEST(growing_distances_are_no_convergence) {
  for (int is_field = 0; is_field <= 1; is_field++) {
    const Series series = series_of(is_field, (double[RUNS]){0.1, 0.12, 0.08, 0.15});
    const Estimate estimate = extrapolate(&series, RUNS - 1);
    CHECK(estimate.trend == TREND_NONE && estimate.error >= 0.069, "%g", estimate.error);
  }
}
