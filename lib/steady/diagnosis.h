/* The likely cause of a continuation that has not converged. */
#pragma once

#include "steady/pseudo_time.h"

/* Fills in the error, with the cause and a remedy, from the solution that Newton's method was last
 * restarted at and from its last step. Collective. */
void diagnose(const PseudoTime *time, Error *error);
