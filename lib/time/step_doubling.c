#include "time/step_doubling.h"

#include <string.h>

#include "state/aggregates.h"
#include "time/error_norm.h"

typedef struct {
  Stepping *stepping;
  State *state;
  TrialStep trial;
  double start; /* the time */
  Vec *other;   /* the solution by the other steps */
} Doubling;

static void copy(const State *state, Vec *to, const Vec *from) {
  memcpy(to, from, state_nodal_size(state) * sizeof(Vec));
}

/* Both are shares of the step. Bad data is left for the true step to refuse. */
static bool advance(const Doubling *doubling, double from, double length) {
  TrialStep trial = doubling->trial;
  doubling->state->time = doubling->start + from * trial.size;
  trial.size *= length;
  trial.end_time = doubling->state->time + trial.size;
  return take_trial_step(doubling->stepping, &trial, &(Error){0}) &&
         trial.failure.kind == NO_FAILURE;
}

static void exchange(const Doubling *doubling) {
  Vec *u = doubling->state->u;
  for (size_t k = 0; k < state_nodal_size(doubling->state); k++) {
    const Vec kept = u[k];
    u[k] = doubling->other[k];
    doubling->other[k] = kept;
  }
  doubling->stepping->scheme->traces_are_current = false;
}

/* The error of the long step, by Richardson's extrapolation. */
static FieldErrors error_between(const Doubling *doubling) {
  FieldErrors errors =
      field_errors(doubling->state, WITH_SOUND, doubling->state->u, doubling->other);
  for (int f = 0; f < MAX_FIELDS; f++)
    errors.of[f] =
        fmax(errors.of[f] - ROUNDING_ERROR, 0) / (1 - ldexp(1, -doubling->trial.tableau->order));
  return errors;
}

/* What is left of it when both solutions have taken one more step. */
static FieldErrors error_after(const Doubling *doubling, int steps) {
  if (advance(doubling, steps, 1)) {
    exchange(doubling);
    if (advance(doubling, steps, 1)) return error_between(doubling);
  }
  return (FieldErrors){{HUGE_VAL}};
}

enum { LONGEST_PURSUIT = 8 };

/* An error after each of the steps that it was followed for. */
typedef struct {
  int steps; /* a power of 2 */
  FieldErrors after[LONGEST_PURSUIT + 1];
} Pursuit;

/* The steps in which a field's error falls by e, between two of them. */
static double life_between(const Pursuit *pursuit, int field, int from, int to) {
  const double fall = pursuit->after[from].of[field] / pursuit->after[to].of[field];
  return fall > 1 ? (to - from) / log(fall) : HUGE_VAL;
}

/* Of so many terms after the last. The quickest modes of an error go first, so its life is taken to
 * grow on as it has: the terms then fall as a power, or at best geometrically. The margin is for
 * slow modes that do not show yet. */
static double tail_of(const Pursuit *pursuit, int field, double terms) {
  enum { MOST_TERMS = 1000 };
  const double margin = 2;
  const int last = pursuit->steps, half = last / 2, quarter = last / 4;
  const double earlier = life_between(pursuit, field, quarter, half),
               later = life_between(pursuit, field, half, last);
  const double growth = earlier < later ? (later - earlier) / (0.5 * (last - quarter)) : 0;
  double term = pursuit->after[last].of[field], sum = 0;
  int k = 0;
  for (; k < terms && k < MOST_TERMS; k++) {
    term *= exp(-1 / (later + growth * (0.25 * last + k)));
    sum += term;
  }
  return margin * sum + term * fmax(terms - k, 0);
}

/* For each field apart, as not all of them diffuse. The stiff steppers' steps shrink before a
 * result, which leaves little of the first two terms. */
static double sum_of_series(const Doubling *doubling, const Pursuit *pursuit, double terms) {
  const double left = doubling->trial.tableau->diffusing == DIFFUSING_EXPLICITLY ? 1 : 0.125;
  FieldErrors sum = {0};
  for (int f = 0; f < MAX_FIELDS; f++) {
    for (int k = 0; k <= pursuit->steps; k++)
      sum.of[f] += (k < 2 ? left : 1) * pursuit->after[k].of[f];
    sum.of[f] += pursuit->steps > 1 ? tail_of(pursuit, f, terms - pursuit->steps)
                                    : terms * pursuit->after[1].of[f];
  }
  return all_fields(sum);
}

/* Of the errors of so many steps. At worst they add up. But much of a long step's error lies in
 * rough modes, or beside a boundary, and dies away. So while the sum is too large, and that could
 * change, the error is followed further. */
static double summed_error(const Doubling *doubling, FieldErrors local, double steps,
                           double allowed) {
  const double hardly_less = 0.9;
  Pursuit pursuit = {.after[0] = local};
  double sum = all_fields(local) * steps;
  for (int last = 1; sum > allowed && last <= LONGEST_PURSUIT; last *= 2) {
    for (; pursuit.steps < last; pursuit.steps++)
      pursuit.after[pursuit.steps + 1] = error_after(doubling, pursuit.steps + 1);
    sum = sum_of_series(doubling, &pursuit, steps);
    if (!(all_fields(pursuit.after[last]) < hardly_less * all_fields(local))) break;
    if (last > 1 && sum_of_series(doubling, &pursuit, 0) > sum / 2)
      break; /* the tail is not to blame */
  }
  return sum;
}

/* Rough data has an error in space that dies away, as a power of the time. What counts is the part
 * that will be left after so many more steps. Call it one step after `before` was taken. */
static double lasting_error(const Doubling *doubling, ErrorScales before, double steps) {
  const double steepest = 2, size = doubling->trial.size;
  const double age = doubling->start - doubling->state->start_time;
  ErrorScales scales = error_scales(doubling->stepping->scheme, WITH_SOUND);
  if (scales.of_mesh < before.of_mesh && age > 0) {
    const double power = fmin(log(before.of_mesh / scales.of_mesh) / log(1 + size / age), steepest);
    scales.of_mesh *= pow((age + size) / (age + steps * size), power);
  }
  scales.variation = fmax(scales.variation, before.variation);
  return allowed_error(doubling->state->settings, scales, 1);
}

/* The errors of at least so many steps are summed, or the first few would use up what is allowed.
 */
enum { STEPS_OF_A_SHORT_RUN = 256 };

static const double MOST_SHARE = 100;

/* Over the step's size. */
static double accurate_share(const Doubling *doubling, const Vec *first, double steps) {
  const double least = 0.1;
  State *state = doubling->state;
  const ErrorScales before = error_scales(doubling->stepping->scheme, WITH_SOUND);
  if (!advance(doubling, 0, 1)) return least;
  copy(state, doubling->other, first);
  exchange(doubling);
  if (!advance(doubling, 0, 0.5) || !advance(doubling, 0.5, 0.5)) return least;
  const double allowed = lasting_error(doubling, before, steps),
               order = doubling->trial.tableau->order;
  const FieldErrors local = error_between(doubling);
  steps = fmax(STEPS_OF_A_SHORT_RUN, (doubling->start - state->start_time) / doubling->trial.size);
  const double share = isnan(state->settings->time.tolerance)
                           ? pow(allowed / summed_error(doubling, local, steps, allowed), 1 / order)
                           : pow(allowed / all_fields(local), 1 / (order + 1));
  return fmin(fmax(share, least), MOST_SHARE);
}

double measure_accurate_step(Stepping *stepping, TrialStep trial, double steps) {
  State *state = stepping->scheme->state;
  /* The edge of a dry bed is of first order, as a shock is, and shorter steps do not mend that. */
  const double dry = 1e-10;
  if (isnan(state->settings->time.tolerance) && thinnest_share(state) < dry)
    return MOST_SHARE * trial.size;
  const DataRange data = state->data;
  Vec *first = stepping->spare[0];
  const Doubling doubling = {stepping, state, trial, state->time, stepping->spare[1]};
  copy(state, first, state->u);
  const double share = accurate_share(&doubling, first, steps);
  copy(state, state->u, first);
  state->time = doubling.start;
  state->data = data;
  stepping->scheme->traces_are_current = false;
  return share * trial.size;
}
