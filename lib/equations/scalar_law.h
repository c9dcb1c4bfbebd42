/* What the scalar laws ∂t u + div f(u) = ε Δu share. Their entropy is u²/2. */
#pragma once

#include "equations/plain_diffusion.h"

/* Of the inviscid law, for any flux. */
bool scalar_riemann_at(const Physics *physics, const PlanarFlow *flow, double distance, double time,
                       double *fields, Error *error);

/* The members of Equations that they have in common. */
#define SCALAR_LAW                                                                                 \
  .field = {{"u", "the solution of a scalar law", SCALAR, .traits = IN_DATA}}, .processes = 1,     \
  .diffused = plain_diffused, .diffused_derivative = plain_second, .with_diffused = plain_second,  \
  .process_state = plain_process_state, .entropy = plain_entropy, .has_square_entropy = true,      \
  .has_maximum_principle = true, .solution = {{"riemann", .at = scalar_riemann_at}}
