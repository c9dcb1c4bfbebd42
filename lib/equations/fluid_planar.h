/* A fluid that varies along one axis, as its exact solutions see it. */
#pragma once

#include "equations/fluid.h"
#include "equations/quantities.h"

typedef struct {
  double density, pressure;
  double velocity;        /* along the axis */
  double across[MAX_DIM]; /* the other components; that along the axis is not used */
} PlanarState;

static inline PlanarState planar_state(const Physics *physics, const PlanarFlow *flow,
                                       const double *fields) {
  const Fluid fluid = fluid_of(physics, fields_in_all_lanes(physics, fields));
  PlanarState state = {.density = fluid.density[0],
                       .pressure = fluid.pressure[0],
                       .velocity = fluid.velocity[flow->axis][0]};
  for (int d = 0; d < MAX_DIM; d++) state.across[d] = fluid.velocity[d][0];
  return state;
}

static inline void planar_to_fields(const Physics *physics, const PlanarFlow *flow,
                                    PlanarState state, double *fields) {
  Fluid fluid = {.density = vec_of(state.density), .pressure = vec_of(state.pressure)};
  for (int d = 0; d < MAX_DIM; d++)
    fluid.velocity[d] = vec_of(d == flow->axis ? state.velocity : state.across[d]);
  const Fields u = fluid_fields(physics, fluid);
  for (int f = 0; f < physics->fields; f++) fields[f] = u.f[f][0];
}
