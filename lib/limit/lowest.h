/* How near a gas comes to leaving the physical states, at all the points where the scheme takes its
 * values: the nodes, and the points of the faces, hanging ones too. */
#pragma once

#include "space/kernel.h"

/* Both are concave in the state. The second means nothing unless the first is positive. */
typedef struct {
  Vec density, pressure;
} Lowest;

#define NO_LOWEST ((Lowest){vec_of(HUGE_VAL), vec_of(HUGE_VAL)})

/* A positive pressure bounds the velocity only if there is an energy. An isothermal gas's is taken
 * to fall to 0 where the velocity departs from the cell's mean by this many speeds of sound. */
#define LARGEST_DEPARTURE 4.0

POINTWISE Lowest lower(Spec spec, const Physics *physics, const Gas *mean, Lowest lowest,
                       Fields u) {
  Vec pressure = spec.equations->pressure(physics, spec.dim, u);
  if (!spec.equations->energy) {
    Vec relative[MAX_DIM] = {0};
    UNROLLED (d, spec.dim) relative[d] = u.f[MOMENTUM + d] - u.f[DENSITY] * mean->velocity[d];
    pressure -=
        physics->sound_speed / LARGEST_DEPARTURE * vec_sqrt(dot(spec.dim, relative, relative));
  }
  return (Lowest){vec_min(lowest.density, u.f[DENSITY]), vec_min(lowest.pressure, pressure)};
}

/* `u` and `traces` are the whole arrays. */
KERNEL Lowest lowest_values(Spec spec, const State *state, int batch, const Fields *mean,
                            const Vec *u, const Vec *traces) {
  const Physics *physics = &state->physics;
  const Gas motion = gas_motion(spec.dim, *mean);
  Lowest lowest = NO_LOWEST;
  for (int node = 0; node < spec.nodes; node++)
    lowest = lower(spec, physics, &motion, lowest,
                   load_fields(spec, &u[nodal_offset(spec, batch)], spec.nodes, node));
  for (int side = 0; side < 2 * spec.dim; side++) {
    const Vec *trace = &traces[trace_offset(spec, batch, side)];
    for (int i = 0; i < spec.points; i++)
      lowest = lower(spec, physics, &motion, lowest, load_fields(spec, trace, spec.points, i));
    const LaneSet coarse =
        gather_hanging_lanes(&state->space->side_from_face, batch * 2 * spec.dim + side);
    for (int i = 0; spec.dim == 2 && coarse && i < 2 * spec.n; i++) {
      const double *weight = state->space->basis.to_half[i / spec.n].of[i % spec.n];
      Fields point = {0};
      UNROLLED (f, spec.fields)
        point.f[f] = vec_select(lanes_mask(coarse),
                                line_sum(spec, weight, &trace[f * spec.n], 0, 0), mean->f[f]);
      lowest = lower(spec, physics, &motion, lowest, point);
    }
  }
  return lowest;
}
