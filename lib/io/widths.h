/* When a variable outgrows NetCDF's 64-bit offset format, or its ints. A state keeps both for as
 * long as it can, since SciPy reads neither CDF-5 nor 64-bit integers. */
#pragma once

#include "io/variable.h"

bool needs_64_bit_indices(Support support, const Layout *layout);
bool needs_cdf5(Support support, const Layout *layout);
