/* The diffusion ε Δu of the fields themselves, measured by the entropy |u|²/2. */
#pragma once

#include "equations/physics.h"

POINTWISE Fields plain_diffused(PHYSICS, Fields u) { return u; }

/* Serves as diffused_derivative and as with_diffused. */
POINTWISE Fields plain_second(PHYSICS, Fields first __attribute__((unused)), Fields second) {
  return second;
}

POINTWISE Entropy plain_entropy(PHYSICS, Fields u) {
  Entropy entropy = {.variables = u};
  for (int f = 0; f < physics->fields; f++) entropy.density += 0.5 * u.f[f] * u.f[f];
  return entropy;
}

/* For a process that changes a scalar field. */
POINTWISE ProcessState plain_process_state(PHYSICS, Fields u, int process) {
  return (ProcessState){.capacity = vec_of(1),
                        .entropy_weight = vec_of(1),
                        .magnitude = vec_abs(u.f[physics->process[process].first])};
}
