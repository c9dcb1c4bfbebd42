#include "time/accuracy.h"

#include <string.h>

/* In steps. A measurement costs three, and more if it pursues an error. The first is left until the
 * projection of the initial data has relaxed. */
enum { SHORTEST_INTERVAL = 8, LONGEST_INTERVAL = 256, GROWTH_OF_INTERVAL = 4 };

/* A step counts as changed by this factor. */
static const double CHANGE = 2;

static bool is_too_early(const State *state) {
  return state->step < SHORTEST_INTERVAL && isnan(state->settings->time.tolerance);
}

void forget_measurements(Accuracy *accuracy) {
  memset(accuracy->measured, 0, sizeof accuracy->measured);
}

static void schedule_review(Accuracy *accuracy, const State *state, double interval) {
  accuracy->review_interval = interval;
  accuracy->next_review = state->step + interval;
}

void review_accuracy(Accuracy *accuracy, const State *state) {
  if (state->step < accuracy->next_review) return;
  const double bolder = 1.25, unlimited = 1e300; /* files hold finite numbers */
  for (StepperKind kind = 0; kind < STEPPER_IMPLICIT; kind++)
    accuracy->step[kind] = fmin(bolder * accuracy->step[kind], unlimited);
  forget_measurements(accuracy);
  accuracy->review_time = state->time;
  schedule_review(accuracy, state,
                  fmin(fmax(GROWTH_OF_INTERVAL * accuracy->review_interval, SHORTEST_INTERVAL),
                       LONGEST_INTERVAL));
}

/* It is compared with the time before the last review, as the next interval is so much longer. */
bool review_for_new_data(Accuracy *accuracy, const State *state, const Variation *data,
                         double size) {
  const double least = fmin(1e-4, state->settings->time.tolerance);
  const double from = accuracy->review_time, to = state->time + 2 * size,
               earlier = fmax(from - GROWTH_OF_INTERVAL * (to - from), 0);
  if (from == state->time ||
      variation_within(data, from, to) <= least + CHANGE * variation_within(data, earlier, from))
    return false;
  forget_measurements(accuracy);
  accuracy->review_time = state->time;
  schedule_review(accuracy, state, SHORTEST_INTERVAL);
  return true;
}

double accurate_step(const Accuracy *accuracy, const State *state, StepperKind kind) {
  return is_too_early(state) ? 0 : accuracy->step[kind] > 0 ? accuracy->step[kind] : HUGE_VAL;
}

/* The error need not follow the stepper's order for long. */
static const double FAR_ABOVE = 3, FAR_BELOW = 1.5;

bool must_be_measured(const Accuracy *accuracy, StepperKind kind, double size) {
  const double measured = accuracy->measured[kind];
  return size > FAR_ABOVE * measured || FAR_BELOW * accuracy->step[kind] < measured;
}

void note_measurement(Accuracy *accuracy, StepperKind kind, double size, double accurate) {
  const double before = accuracy->measured[kind];
  if (before > size) /* which was too long */
    accurate = fmin(accurate, fmin(sqrt(before * size), FAR_ABOVE * size));
  accuracy->measured[kind] = size;
  accuracy->step[kind] = accurate;
}

void note_held_step(Accuracy *accuracy, const State *state, double before, double now) {
  if (now > CHANGE * before || CHANGE * now < before)
    schedule_review(accuracy, state, SHORTEST_INTERVAL);
}
