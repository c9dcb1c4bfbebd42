#include "converge/extrapolate.h"

#include <math.h>

/* Runs that are nearer than this ratio differ mostly by chance. */
static const double LEAST_RATIO = 1.45;

/* Distances that fall more slowly than at this order do not count as falling. */
static const double SLOWEST_ORDER = 0.25;

/* Three runs, and the ratios of their finenesses. */
typedef struct {
  int middle, fine;
  double first_ratio, last_ratio;
  Distance first, last, across;
} Triple;

/* Negative if there is none. */
static int coarser_partner(const Series *series, int run) {
  int partner = run - 1;
  while (partner >= 0 && series->fineness[run] < LEAST_RATIO * series->fineness[partner]) partner--;
  return partner;
}

static bool find_triple(const Series *series, int run, Triple *triple) {
  const int middle = coarser_partner(series, run), coarse = coarser_partner(series, middle);
  if (middle < 0 || coarse < 0) return false;
  *triple = (Triple){.middle = middle,
                     .fine = run,
                     .first_ratio = series->fineness[middle] / series->fineness[coarse],
                     .last_ratio = series->fineness[run] / series->fineness[middle],
                     .first = series->distance[middle][coarse],
                     .last = series->distance[run][middle],
                     .across = series->distance[run][coarse]};
  return true;
}

/* The p for which errors of the size h^p give the two distances between neighbours. */
static double observed_order(const Triple *triple) {
  enum { BISECTIONS = 40 };
  double low = -10, high = 21;
  for (int k = 0; k < BISECTIONS; k++) {
    const double p = (low + high) / 2;
    const double fall = expm1(p * log(triple->first_ratio)) / -expm1(-p * log(triple->last_ratio));
    *(fall * triple->last.size > triple->first.size ? &high : &low) = p;
  }
  return (low + high) / 2;
}

/* The error of a run at this distance from one whose cells are `ratio` times as wide. */
static double remainder_of(double distance, double ratio, double order) {
  return distance / (pow(ratio, order) - 1);
}

static double within(double value, double low, double high) { return fmin(fmax(value, low), high); }

/* A lower order is mostly that of meshes too coarse, and rises on the next one. */
static double usual_least_order(const Series *series) { return series->norm == NORM_L1 ? 1 : 0.7; }

static double least_order(const Series *series, const Triple *triple, double order) {
  const double agreement = 0.1;
  Triple earlier;
  const bool persists = find_triple(series, triple->middle, &earlier) &&
                        fabs(observed_order(&earlier) - order) < agreement;
  return persists ? within(order, SLOWEST_ORDER, usual_least_order(series))
                  : usual_least_order(series);
}

static double order_of_jumps(const Series *series, int coarse, int fine) {
  return log(series->reading[coarse].jumps / series->reading[fine].jumps) /
         log(series->fineness[fine] / series->fineness[coarse]);
}

/* Runs differ at a discontinuity by a share of its height, on every mesh. A viscous layer does
 * that too until it is resolved, so there it takes more to tell. */
static bool has_discontinuity(const Series *series, const Triple *triple) {
  return triple->first.peak <
         triple->last.peak * pow(triple->first_ratio, series->is_viscous ? 0.5 : 1.25);
}

/* The distances give the order of the coarser two runs. The jumps give that of the finer two, but
 * see only the error that is made on the spot; `locality` is about its share. */
static Estimate of_smooth_field(const Series *series, const Triple *triple, double order,
                                double locality) {
  const double weight = 0.8 * locality,
               jumps = order_of_jumps(series, triple->middle, triple->fine);
  const double assumed = within(isfinite(jumps) ? order + weight * (jumps - order) : order,
                                least_order(series, triple, order), series->degree + 1);
  /* The local errors of two resolving meshes are nearly orthogonal, and not parallel. */
  const double fall = pow(triple->last_ratio, assumed),
               orthogonal = assumed > 1.5 ? 0.7 * locality : 0;
  const double over_error = fall - 1 + orthogonal * (sqrt(fall * fall - 1) - (fall - 1));
  return (Estimate){.trend = order > SLOWEST_ORDER || assumed > 1 ? TREND_CONVERGING : TREND_NONE,
                    .error = triple->last.size / over_error,
                    .order = order,
                    .coming_order = assumed > order ? (assumed + series->degree + 1) / 2 : assumed};
}

/* The distances scatter with the place of a discontinuity in its cell, so the order is kept in a
 * narrow range, and the wider distance counts more. */
static Estimate of_rough_field(const Series *series, const Triple *triple, double order,
                               double locality) {
  const double across_weight = 2.0 / 3, is_local = 0.2;
  const bool l1 = series->norm == NORM_L1;
  const double assumed = within(order, least_order(series, triple, order), l1 ? 1.2 : 1);
  const double by_last = remainder_of(triple->last.size, triple->last_ratio, assumed),
               by_across = remainder_of(triple->across.size,
                                        triple->first_ratio * triple->last_ratio, assumed);
  return (Estimate){.trend = order > SLOWEST_ORDER || locality > is_local ? TREND_CONVERGING
                                                                          : TREND_NONE,
                    .error = by_last * pow(by_across / by_last, across_weight),
                    .order = order,
                    .coming_order = l1 ? 1 : 0.5};
}

static Estimate of_field(const Series *series, const Triple *triple) {
  const double order = observed_order(triple);
  const double locality = fmin(2 * series->reading[triple->middle].jumps / triple->last.size, 1);
  Estimate estimate = (has_discontinuity(series, triple) ? of_rough_field : of_smooth_field)(
      series, triple, order, locality);
  /* The middle run must be nearer to the fine one than the coarse run is. */
  if (triple->across.size < triple->last.size * pow(triple->first_ratio, SLOWEST_ORDER))
    estimate.trend = TREND_NONE;
  return estimate;
}

/* Two runs may agree by chance, so the distance before them counts too. Roache's factor of safety
 * allows for an order that has not settled. */
static Estimate of_number(const Series *series, const Triple *triple) {
  const double safety = 1.25, order = observed_order(triple);
  const double assumed = within(order, 0.5, series->degree + 1);
  const bool oscillates = triple->across.size < fmax(triple->first.size, triple->last.size);
  const double by_last =
                   remainder_of(triple->last.size, triple->last_ratio, oscillates ? 1 : assumed),
               by_first = remainder_of(triple->first.size, triple->first_ratio, assumed) /
                          pow(triple->last_ratio, assumed);
  return (Estimate){.trend = order > SLOWEST_ORDER ? TREND_CONVERGING : TREND_NONE,
                    .error =
                        safety * (oscillates && assumed < 1 ? by_last : fmax(by_last, by_first)),
                    .order = order,
                    .coming_order = fmax(assumed, 1)};
}

static Estimate of_pair(const Series *series, int run) {
  const int partner = coarser_partner(series, run);
  if (partner < 0)
    return (Estimate){.trend = TREND_UNKNOWN, .error = NAN, .order = NAN, .coming_order = 1};
  const double order =
      series->is_field ? within(order_of_jumps(series, partner, run), usual_least_order(series), 2)
                       : 1;
  const double distance = series->distance[run][partner].size;
  const double ratio = series->fineness[run] / series->fineness[partner];
  return (Estimate){.trend = TREND_UNKNOWN,
                    .error = remainder_of(distance, ratio, order),
                    .order = NAN,
                    .coming_order = order};
}

Estimate extrapolate(const Series *series, int run) {
  Triple triple;
  if (!find_triple(series, run, &triple)) return of_pair(series, run);
  if (triple.last.size <= series->reading[run].rounding &&
      (series->is_field || triple.first.size <= series->reading[run].rounding))
    return (Estimate){
        .trend = TREND_SETTLED, .error = triple.last.size, .order = NAN, .coming_order = 1};
  Estimate estimate = (series->is_field ? of_field : of_number)(series, &triple);
  if (estimate.trend == TREND_NONE) estimate.error = fmax(estimate.error, triple.last.size);
  return estimate;
}

/* The two parts of a field's error are neither parallel nor orthogonal. */
double error_by_finest(const Series *series, int run, int finest) {
  const double rest = extrapolate(series, finest).error;
  const double distance = run == finest ? 0 : series->distance[finest][run].size;
  return series->is_field ? sqrt(distance * (distance + rest) + rest * rest) : distance + rest;
}
