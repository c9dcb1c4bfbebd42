/* The error of one quantity, from how it differs between runs: Richardson's extrapolation, with
 * guards for runs that have no clean order. See docs/errors.md. Its constants were fitted to
 * problems of tests/error_estimates.py, with other seeds than the 101 to 200 that judge them. */
#pragma once

#include <stdbool.h>

enum { MAX_RUNS = 24 };

typedef enum { NORM_L1, NORM_L2 } Norm;

/* Of one run. */
typedef struct {
  double value;    /* of a field, its norm */
  double rounding; /* a smaller change means nothing */
  double jumps;    /* of a field: the norm of its jumps at faces */
} Reading;

/* Between two runs. */
typedef struct {
  double size;
  double peak; /* of a field: at the worst point */
} Distance;

typedef struct {
  bool is_field, is_viscous;
  Norm norm;
  int degree;
  double fineness[MAX_RUNS]; /* ascending */
  Reading reading[MAX_RUNS];
  Distance distance[MAX_RUNS][MAX_RUNS]; /* by the finer run and the coarser */
} Series;

typedef enum {
  TREND_UNKNOWN, /* from fewer than three runs */
  TREND_NONE,
  TREND_CONVERGING,
  TREND_SETTLED /* to rounding */
} Trend;

typedef struct {
  Trend trend;
  double error;        /* NaN for the first run */
  double order;        /* as observed, or NaN */
  double coming_order; /* that finer meshes are likely to show */
} Estimate;

/* For a run, from those before it. */
Estimate extrapolate(const Series *series, int run);

/* The error of a run, by its distance from a later one, or from itself. */
double error_by_finest(const Series *series, int run, int finest);
