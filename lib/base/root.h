/* Roots of functions of one variable. */
#pragma once

#include "base/error.h"

typedef double RootFunction(double x, void *context);

/* The root, to rounding, of a function that changes sign between `low` and `high`. The variable is
 * free of units and of about the size 1 or more. */
bool find_root(RootFunction *function, void *context, double low, double high, double *root,
               Error *error);
