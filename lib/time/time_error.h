/* How long a step may be for its error to stay well below that of the mesh. Both errors are judged
 * from the solution's Legendre modes, over all the domain. The controller keeps two lengths:
 *
 *     second_order_step    at degree 1 for ssp2, and above it for split2
 *     stiff_step           for split2 and imex3, whose steps stability does not tie to diffusion
 */
#pragma once

#include "time/cfl.h"
#include "time/controller.h"

/* Renews them now and then, from the last check. Collective. */
void judge_time_error(const CflCheck *check, Controller *controller);
