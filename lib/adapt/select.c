#include "adapt/select.h"

#include <math.h>
#include <stdint.h>
#include <string.h>

/* Doubles that are not negative are ordered as their bits are. The leading 40 after the sign
 * settle a value to well within a tie. */
enum { DIGIT_BITS = 8, DIGITS = 1 << DIGIT_BITS, FIRST_SHIFT = 55, LAST_SHIFT = 23 };

static int digit_of(double value, int shift) {
  uint64_t bits = 0;
  memcpy(&bits, &value, sizeof bits);
  return (int)(bits >> shift) & (DIGITS - 1);
}

double bulk_threshold(Ranks *ranks, double *values, int count, double allowance) {
  allowance *= 1 + 1e-9; /* values that just fill it must fit in whatever order they are added */
  for (int shift = FIRST_SHIFT; shift >= LAST_SHIFT; shift -= DIGIT_BITS) {
    double sum[DIGITS] = {0};
    for (int k = 0; k < count; k++) sum[digit_of(values[k], shift)] += values[k];
    ranks_add(ranks, sum, DIGITS);
    int last = DIGITS - 1, digit = 0;
    while (last > 0 && sum[last] == 0) last--;
    while (digit < last && sum[digit] <= allowance) allowance -= sum[digit++];
    if (shift == LAST_SHIFT && sum[digit] <= allowance) return HUGE_VAL;
    int kept = 0;
    for (int k = 0; k < count; k++) {
      values[kept] = values[k];
      kept += digit_of(values[k], shift) == digit;
    }
    count = kept;
  }
  double least = HUGE_VAL;
  for (int k = 0; k < count; k++) least = fmin(least, values[k]);
  return -ranks_largest(ranks, -least) * (1 - TIE);
}
