#include "equations/flux_formula.h"

#include <stdlib.h>

static const char *const FLUX_KEYS[] = {"flux_x", "flux_y", "flux_z"};

/* f' is searched for turns at sizes of u from 2^-OCTAVES to 2^OCTAVES, in steps of 0.3%. That does
 * not depend on the solution, and so is done once. */
enum { OCTAVES = 24, PER_OCTAVE = 256, HALF = 2 * OCTAVES * PER_OCTAVE, SAMPLES = 2 * HALF + 1 };

static double sample_point(int k) {
  const int outwards = abs(k - HALF);
  return outwards == 0 ? 0 : copysign(exp2((double)outwards / PER_OCTAVE - OCTAVES), k - HALF);
}

typedef struct {
  Vec flux, slope;
} Component;

static Component component_at(const Physics *physics, int d, Vec u) {
  const FluxFormula *formula = physics->data;
  Vec out[2 * MAX_DIM] = {0};
  tape_run(&formula->flux_and_slope, LANES, &u, out);
  return (Component){out[d], out[physics->dim + d]};
}

/* By thirds, to where `sign` times the slope is greatest. */
static double find_turn(const Physics *physics, int d, double sign, double low, double high) {
  enum { ROUNDS = 100 };
  for (int round = 0; round < ROUNDS; round++) {
    Vec u = vec_of(low + (high - low) / 3);
    u[1] = high - (high - low) / 3;
    const Vec slope = sign * component_at(physics, d, u).slope;
    if (slope[0] < slope[1])
      low = u[0];
    else
      high = u[1];
  }
  return component_at(physics, d, vec_of(low)).slope[0] * sign >
                 component_at(physics, d, vec_of(high)).slope[0] * sign
             ? low
             : high;
}

/* Of too many, those nearest to 0 stay. */
static void add_turn(Turns *turns, double at, double slope) {
  if (turns->count == MAX_TURNS && at > -turns->at[0]) return;
  if (turns->count == MAX_TURNS) {
    for (int k = 1; k < MAX_TURNS; k++) {
      turns->at[k - 1] = turns->at[k];
      turns->slope[k - 1] = turns->slope[k];
    }
    turns->count--;
  }
  turns->at[turns->count] = at;
  turns->slope[turns->count++] = slope;
}

/* A turn is where the slope has fallen back from its extreme by more than rounding. */
static void find_turns(const Physics *physics, int d, const double *point, double *slope,
                       Turns *turns) {
  const double rounding = 1e-9;
  for (int k = 0; k < SAMPLES; k += LANES) {
    Vec u = vec_of(0);
    for (int lane = 0; lane < LANES; lane++) u[lane] = point[k + lane];
    const Vec found = component_at(physics, d, u).slope;
    for (int lane = 0; lane < LANES; lane++) slope[k + lane] = found[lane];
  }
  double sign = 0; /* 1 while the slope rises */
  for (int k = 1, extreme = 0; k < SAMPLES; k++) {
    const double change = slope[k] - slope[extreme];
    if (!isfinite(change)) sign = 0;
    if (!isfinite(change) || sign * change > 0) extreme = k;
    if (extreme == k || fabs(change) <= rounding * fabs(slope[extreme])) continue;
    if (sign != 0 && (turns->count < MAX_TURNS || point[extreme] <= -turns->at[0])) {
      const double at = find_turn(physics, d, sign, point[extreme - 1], point[extreme + 1]);
      const double refined = sign * component_at(physics, d, vec_of(at)).slope[0];
      add_turn(turns, at, sign * fmax(refined, sign * slope[extreme]));
    }
    sign = copysign(1, change);
    extreme = k;
  }
}

static bool find_all_turns(Physics *physics, FluxFormula *formula, Pool *scratch, Error *error) {
  double *point = POOL_TAKE(scratch, double, SAMPLES + LANES);
  double *slope = POOL_TAKE(scratch, double, SAMPLES + LANES);
  if (!pool_check(scratch, error)) return false;
  for (int k = 0; k < SAMPLES; k++) point[k] = sample_point(k);
  for (int d = 0; d < physics->dim; d++) {
    find_turns(physics, d, point, slope, &formula->turns[d]);
    physics->is_non_convex |= formula->turns[d].count > 0;
  }
  /* Two convex components make a flux that is not convex in some direction, unless they are alike.
   */
  physics->is_non_convex |= physics->dim > 1;
  return true;
}

static bool compile(Physics *physics, const Case *settings, FluxFormula *formula, Pool *pool,
                    Pool *scratch, Error *error) {
  const int dim = physics->dim;
  assume_dimension(dim);
  Recorder recorder;
  if (!recorder_create(&recorder, scratch, error)) return false;
  int output[2 * MAX_DIM] = {0};
  physics->is_quadratic = formula->is_cubic = true;
  for (int d = 0; d < dim; d++) {
    Differentiated flux;
    if (!record_with_slope(&recorder, case_parameter(settings, FLUX_KEYS[d]).formula, &flux,
                           scratch, error))
      return false;
    output[d] = flux.value;
    output[dim + d] = flux.slope;
    formula->cubic[d] = flux.cubic;
    formula->is_cubic &= flux.cubic.degree < POLYNOMIAL_TERMS;
    physics->is_quadratic &= flux.cubic.degree <= 2;
    physics->curvature[d] = 2 * flux.cubic.coefficient[2];
  }
  return (tape_create(&formula->flux, &recorder, dim, output, pool, error) &&
          tape_create(&formula->flux_and_slope, &recorder, 2 * dim, output, pool, error)) ||
         failed_at(error, "%s: model.flux_x", case_place(settings, "model.flux_x"));
}

bool flux_formula_create(Physics *physics, const Case *settings, Pool *pool, Error *error) {
  FluxFormula *formula = POOL_TAKE(pool, FluxFormula, 1);
  physics->data = formula;
  Pool scratch = {0};
  const bool good = pool_check(pool, error) &&
                    compile(physics, settings, formula, pool, &scratch, error) &&
                    (physics->is_quadratic || find_all_turns(physics, formula, &scratch, error));
  pool_release(&scratch);
  return good;
}

/* Widens the range of a component of f' by its turns between two states. */
static void widen_by_turns(const Turns *turns, Vec a, Vec b, Speeds *range) {
  const Vec low = vec_min(a, b), high = vec_max(a, b);
  const double lowest = -lanes_max(-low), highest = lanes_max(high);
  int first = 0;
  for (int step = MAX_TURNS / 2; step > 0; step /= 2)
    if (first + step <= turns->count && turns->at[first + step - 1] < lowest) first += step;
  for (int k = first; k < turns->count && turns->at[k] <= highest; k++) {
    const Mask between = (Mask)(low <= turns->at[k]) & (Mask)(turns->at[k] <= high);
    range->slowest =
        vec_select(between, vec_min(vec_of(turns->slope[k]), range->slowest), range->slowest);
    range->fastest =
        vec_select(between, vec_max(vec_of(turns->slope[k]), range->fastest), range->fastest);
  }
}

Speeds flux_formula_speeds_between(const Physics *physics, Vec a, Vec b, Direction n) {
  const FluxFormula *formula = physics->data;
  Vec at_a[2 * MAX_DIM], at_b[2 * MAX_DIM];
  tape_run(&formula->flux_and_slope, LANES, &a, at_a);
  tape_run(&formula->flux_and_slope, LANES, &b, at_b);
  Speeds sum = {0};
  for (int d = 0; d < physics->dim; d++) {
    const Vec first = at_a[physics->dim + d], second = at_b[physics->dim + d];
    Speeds range = {vec_min(first, second), vec_max(first, second)};
    widen_by_turns(&formula->turns[d], a, b, &range);
    sum.slowest += vec_min(range.slowest * n.x[d], range.fastest * n.x[d]);
    sum.fastest += vec_max(range.slowest * n.x[d], range.fastest * n.x[d]);
  }
  return sum;
}

static bool refuse_at(int d, const char *fault, double u, Error *error) {
  assume_dimension(d + 1);
  return refuse(error,
                "model.%s %s at u = %.6g, which the solution or its overshoots reach; change the "
                "data, or guard the formula, as in max(u, 0)^1.5",
                FLUX_KEYS[d], fault, u);
}

enum { CHECKED_POINTS = 32 };

/* One component of the flux over a range of u. */
typedef struct {
  double u[CHECKED_POINTS], flux[CHECKED_POINTS], slope[CHECKED_POINTS];
  double steepest;
} Samples;

static bool sample_range(const Physics *physics, int d, double low, double high, Samples *at,
                         Error *error) {
  *at = (Samples){0};
  for (int first = 0; first < CHECKED_POINTS; first += LANES) {
    Vec u = vec_of(0);
    for (int lane = 0; lane < LANES; lane++)
      u[lane] = fmin(high, low + (high - low) * (first + lane) / (CHECKED_POINTS - 1));
    const Component found = component_at(physics, d, u);
    for (int lane = 0; lane < LANES; lane++) {
      if (!isfinite(found.flux[lane])) return refuse_at(d, "is not finite", u[lane], error);
      if (!isfinite(found.slope[lane])) return refuse_at(d, "has no finite slope", u[lane], error);
      at->u[first + lane] = u[lane];
      at->flux[first + lane] = found.flux[lane];
      at->slope[first + lane] = found.slope[lane];
    }
    at->steepest = fmax(at->steepest, lanes_max(vec_abs(found.slope)));
  }
  return true;
}

/* A pole between the samples shows as a turn that is far steeper than any of them. */
static bool check_poles(const Turns *turns, int d, const Samples *at, Error *error) {
  const double steeper = 1e9;
  for (int k = 0; k < turns->count && at->steepest > 0; k++)
    if (turns->at[k] >= at->u[0] && turns->at[k] <= at->u[CHECKED_POINTS - 1] &&
        !(fabs(turns->slope[k]) <= steeper * at->steepest))
      return refuse_at(d, "is not finite, or has no finite slope,", turns->at[k], error);
  return true;
}

/* By the mean value theorem each chord's slope is among the speeds of the range, unless the flux
 * jumps or the search has missed a turn. */
static bool check_chords(const Physics *physics, int d, const Samples *at, Error *error) {
  const double slack = 0.01, rounding = 1e-10;
  const double low = at->u[0], high = at->u[CHECKED_POINTS - 1];
  if (high - low <= sqrt(rounding) * fmax(-low, high)) return true;
  const Speeds speeds = flux_formula_speeds_between(physics, vec_of(low), vec_of(high), axis(d));
  for (int k = 1; k < CHECKED_POINTS; k++) {
    const double width = at->u[k] - at->u[k - 1], rise = at->flux[k] - at->flux[k - 1];
    const double excess = fmax(rise - speeds.fastest[0] * width, speeds.slowest[0] * width - rise);
    if (excess > slack * at->steepest * width + rounding * (1 + fabs(at->flux[k])))
      return refuse(error,
                    "model.%s jumps between u = %.6g and %.6g, or bends there within 0.3%% of |u|; "
                    "make it continuous, or shift u so that its range lies near 0",
                    FLUX_KEYS[d], at->u[k - 1], at->u[k]);
  }
  return true;
}

bool flux_formula_check_range(const Physics *physics, double low, double high, Error *error) {
  const FluxFormula *formula = physics->data;
  for (int d = 0; d < physics->dim; d++) {
    Samples at;
    if (!sample_range(physics, d, low, high, &at, error) ||
        !check_poles(&formula->turns[d], d, &at, error) || !check_chords(physics, d, &at, error))
      return false;
  }
  return true;
}
