/* The norms of a difference and of its reference. They are not divided by the size of the domain.
 */
#pragma once

#include "analysis/comparison.h"

typedef struct {
  Quantities l1, l2, linf; /* for the quantities that are compared */
} Norms;

bool comparison_norms(const Comparison *comparison, Norms *difference, Norms *reference,
                      Error *error);
