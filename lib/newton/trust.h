/* How far a linear model of the equations can be trusted. Both functions are collective. */
#pragma once

#include "newton/residual.h"

/* Shortens a change, cell by cell, so that no constraint such as the pressure changes by more than
 * a share of itself at any node, and no scalar by more than a share of its size. Returns the least
 * factor that it has applied. */
double trust_shorten(Residual *residual, float *change);

/* Whether the constraints hold at all nodes of the trial. */
bool trial_is_admissible(const Residual *residual);
