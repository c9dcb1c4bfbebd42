/* Interval arithmetic on the steps of a tape. It is not rounded outwards. */
#pragma once

#include "case/tape.h"

typedef struct {
  double low, high;
} Interval;

/* Passes over NaN, which it gives only if both are. */
static inline Interval interval_joined(Interval a, Interval b) {
  return (Interval){fmin(a.low, b.low), fmax(a.high, b.high)};
}

static inline bool interval_holds(Interval a, double x) { return a.low <= x && x <= a.high; }

/* Of a step that does work, from the intervals of the earlier steps. */
Interval interval_of(const Step *step, const Interval *earlier);
