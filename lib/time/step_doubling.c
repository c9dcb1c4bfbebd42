#include "time/step_doubling.h"

#include <string.h>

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

/* Of so many terms. The quickest modes of an error go first, so the time in which it decays is
 * taken to grow on as it has: the terms then fall as a power, or at best geometrically. */
static double sum_from_third(double first, double second, double third, double terms) {
  enum { MOST_TERMS = 1000 };
  if (!(third < second)) return third * terms;
  double life = 1 / log(second / third), term = third, sum = 0;
  const double growth = second < first ? fmax(life - 1 / log(first / second), 0) : 0;
  int k = 0;
  for (; k < terms && k < MOST_TERMS; k++) {
    sum += term;
    life += growth;
    term *= exp(-1 / life);
  }
  return sum + term * fmax(terms - k, 0);
}

/* Of the errors of so many steps. At worst they add up. But much of a long step's error lies in
 * rough modes, or beside a boundary, and dies away. So if the worst is too much, the error is
 * followed further, and summed as a series: for each field, as not all of them diffuse.
 * The stiff steppers' steps shrink before a result, which leaves little of the series' first terms.
 */
static double summed_error(const Doubling *doubling, FieldErrors first, double steps,
                           double allowed) {
  const double hardly_less = 0.9,
               left = doubling->trial.tableau->diffusing == DIFFUSING_EXPLICITLY ? 1 : 0.125;
  const double local = all_fields(first);
  if (local * steps <= allowed) return local * steps;
  const FieldErrors second = error_after(doubling, 1);
  const double later = all_fields(second);
  if (later * steps <= allowed || later > hardly_less * local) return left * local + later * steps;
  FieldErrors sum = error_after(doubling, 2);
  for (int f = 0; f < MAX_FIELDS; f++)
    sum.of[f] = left * (first.of[f] + second.of[f]) +
                sum_from_third(first.of[f], second.of[f], sum.of[f], steps);
  return all_fields(sum);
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

/* Over the step's size. */
static double accurate_share(const Doubling *doubling, const Vec *first, double steps) {
  const double least = 0.1, most = 100;
  State *state = doubling->state;
  const ErrorScales before = error_scales(doubling->stepping->scheme, WITH_SOUND);
  if (!advance(doubling, 0, 1)) return least;
  copy(state, doubling->other, first);
  exchange(doubling);
  if (!advance(doubling, 0, 0.5) || !advance(doubling, 0.5, 0.5)) return least;
  const double allowed = lasting_error(doubling, before, steps),
               order = doubling->trial.tableau->order;
  const FieldErrors local = error_between(doubling);
  steps = fmax(steps, (doubling->start - state->start_time) / doubling->trial.size);
  const double share = isnan(state->settings->time.tolerance)
                           ? pow(allowed / summed_error(doubling, local, steps, allowed), 1 / order)
                           : pow(allowed / all_fields(local), 1 / (order + 1));
  return fmin(fmax(share, least), most);
}

double measure_accurate_step(Stepping *stepping, TrialStep trial, double steps) {
  State *state = stepping->scheme->state;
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
