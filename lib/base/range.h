/* The values from a low one to a high one. A range with low > high is empty. */
#pragma once

#include <math.h>

typedef struct {
  double low, high;
} Range;

/* It passes over NaN, which it gives only if both are. */
static inline Range range_union(Range a, Range b) {
  return (Range){fmin(a.low, b.low), fmax(a.high, b.high)};
}

static inline double range_amplitude(Range range) { return fmax(0, fmax(-range.low, range.high)); }

/* How far the first reaches beyond the second; negative if it lies within. */
static inline double range_excess(Range range, Range allowed) {
  return fmax(allowed.low - range.low, range.high - allowed.high);
}
