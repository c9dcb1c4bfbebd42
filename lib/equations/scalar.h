/* What the scalar laws ∂t u + div f(u) = ε Δu share. Their entropy is u²/2. */
#pragma once

#include "equations/physics.h"

POINTWISE Fields scalar_diffused(PHYSICS, Fields u) { return u; }

POINTWISE Fields scalar_second(PHYSICS, Fields first __attribute__((unused)), Fields second) {
  return second;
}

POINTWISE ProcessState scalar_process_state(PHYSICS, Fields u, int process) {
  (void)process;
  return (ProcessState){vec_of(1), vec_of(1), vec_abs(u.f[0])};
}

/* The upwind flux lets the data in where the flow enters, and ignores it elsewhere. */
POINTWISE Fields scalar_outer_state(PHYSICS, Fields inner, const BoundaryData *data, Direction n) {
  (void)inner, (void)n;
  return data->u;
}

#define SCALAR_LAW                                                                                 \
  .diffused = scalar_diffused, .diffused_derivative = scalar_second,                               \
  .with_diffused = scalar_second, .process_state = scalar_process_state,                           \
  .outer_state = scalar_outer_state
