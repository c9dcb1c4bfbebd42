#include "adapt/select.h"

#include <math.h>
#include <stdint.h>
#include <string.h>

/* Doubles that are not negative are ordered as their bits are. The leading 39 after the sign
 * settle a value to well within a tie. */
enum { DIGIT_BITS = 8, DIGITS = 1 << DIGIT_BITS, FIRST_SHIFT = 55, LAST_SHIFT = 23 };

static int digit_of(double value, int shift) {
  uint64_t bits = 0;
  memcpy(&bits, &value, sizeof bits);
  return (int)(bits >> shift) & (DIGITS - 1);
}

double quiet_threshold(double *values, int count, double allowance) {
  for (int shift = FIRST_SHIFT; shift >= LAST_SHIFT && count > 1; shift -= DIGIT_BITS) {
    double sum[DIGITS] = {0};
    for (int k = 0; k < count; k++) sum[digit_of(values[k], shift)] += values[k];
    int last = DIGITS - 1, digit = 0;
    while (last > 0 && sum[last] == 0) last--;
    while (digit < last && sum[digit] <= allowance) allowance -= sum[digit++];
    int kept = 0;
    for (int k = 0; k < count; k++) {
      values[kept] = values[k];
      kept += digit_of(values[k], shift) == digit;
    }
    count = kept;
  }
  double least = HUGE_VAL, sum = 0;
  for (int k = 0; k < count; k++) {
    least = fmin(least, values[k]);
    sum += values[k];
  }
  return sum <= allowance ? HUGE_VAL : least * (1 - TIE);
}
