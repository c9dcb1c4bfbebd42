/* The norms of a difference and of its reference. They are not divided by the size of the domain.
 */
#pragma once

#include "analysis/comparison.h"

typedef struct {
  Quantities l1, l2, linf; /* for the quantities that are compared */
} Norms;

/* To gather them: start from 0, add each quantity's value at each point, and finish. */
void norms_add(Norms *norms, int q, double weight, double value);
void norms_finish(Norms *norms);

bool comparison_norms(const Comparison *comparison, Norms *difference, Norms *reference,
                      Error *error);

/* The same to a few per cent, from a fifth to a third of the points in 2D. */
bool comparison_rough_norms(const Comparison *comparison, Norms *difference, Norms *reference,
                            Error *error);
