/* The norms by which errors are judged. They are not divided by the size of the domain. */
#pragma once

#include "analysis/comparison.h"

typedef struct {
  Quantities l1, l2, linf; /* for the quantities that are compared */
} Norms;

/* Of a difference and of its reference. */
bool comparison_norms(const Comparison *comparison, Norms *difference, Norms *reference,
                      Error *error);

/* The same to a few per cent, from a fifth to a third of the points in 2D. */
bool comparison_rough_norms(const Comparison *comparison, Norms *difference, Norms *reference,
                            Error *error);

/* The norm that bound_mass bounds: in 1D, the largest |integral| of a difference over an interval.
 */
bool comparison_mass(const Comparison *comparison, Quantities *mass, Error *error);

/* Of a solution's jumps at its inner faces, as if each filled the cell beside it. Where the exact
 * one is continuous, they fall at the order of the error. The mesh is whole. */
Norms jump_norms(const State *state);
