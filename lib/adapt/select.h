/* Finds the cells with small indicators by selection, in linear time and with no sort. */
#pragma once

#include "base/ranks.h"

/* Values that agree to about this share are a tie. */
#define TIE 1e-6

/* The threshold that splits off as many of the smallest values as together fit the allowance: they
 * are those below it. Values that tie with the first one that does not fit are not below it.
 * Infinite if all fit. The values are not negative, and are overwritten. Collective: each rank has
 * its own values, and only sums of them travel. */
double bulk_threshold(Ranks *ranks, double *values, int count, double allowance);
