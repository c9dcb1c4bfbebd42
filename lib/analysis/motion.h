/* The kinetic energy and the enstrophy of a fluid. */
#pragma once

#include "state/state.h"

/* The integrals of ρ|v|²/2 and of ρ|curl v|²/2, where v is the polynomial through the velocities at
 * the nodes. */
enum { KINETIC_ENERGY, ENSTROPHY, MOTION_SUMS };

/* The arguments of the kernel. */
typedef struct {
  const State *state;
  Vec *partial; /* [cell batch][sum] */
} MotionSweep;
