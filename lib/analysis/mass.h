/* The norm that bound_mass bounds: in 1D, the largest |integral| of a difference over an interval.
 */
#pragma once

#include "analysis/comparison.h"

bool comparison_mass(const Comparison *comparison, Quantities *mass, Error *error);
