/* Finds the quiet cells by selection, in linear time and with no sort. */
#pragma once

/* Values that agree to about this share are a tie. */
#define TIE 1e-6

/* The threshold that splits off as many of the smallest values as together fit the allowance: they
 * are those below it. Values that tie with the first one that does not fit are not below it.
 * Infinite if all fit. The values are not negative, and are overwritten. */
double quiet_threshold(double *values, int count, double allowance);
