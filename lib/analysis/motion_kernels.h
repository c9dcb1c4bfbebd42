/* The kernel of a MotionSweep. */
#pragma once

#include "analysis/motion.h"
#include "state/kernel.h"

KERNEL void motion_batch(Spec spec, const MotionSweep *sweep, int batch) {
  if (!spec.equations->motion) return;
  const Space *space = sweep->state->space;
  const Vec *u = &sweep->state->u[nodal_offset(spec, batch)];
  Metrics metrics;
  space_metrics(space, batch, &metrics);
  Vec velocity[MAX_DIM * MAX_NODES], slope[MAX_DIM * MOST_NODAL_FLUX];
  Vec energy = vec_of(0), enstrophy = vec_of(0);
  for (int node = 0; node < spec.nodes; node++) {
    const Direction v = spec.equations->motion(&sweep->state->physics, spec.dim,
                                               load_fields(spec, u, spec.nodes, node));
    UNROLLED (c, spec.dim) velocity[c * spec.nodes + node] = v.x[c];
    energy += space->weight[node] * metrics_at(&metrics, node)->jacobian * u[node] *
              dot(spec.dim, v.x, v.x);
  }
  for (int c = 0; c < spec.dim && spec.dim > 1; c++)
    reference_gradient(spec, &space->basis, &velocity[c * spec.nodes], NULL, NULL, 0,
                       &slope[flux_offset(spec, c, 0)]);
  for (int node = 0; node < spec.nodes && spec.dim > 1; node++) {
    const NodeGeometry *geometry = metrics_at(&metrics, node);
    Vec square = vec_of(0); /* times J² */
    UNROLLED (c, spec.dim)
      UNROLLED (k, c) {
        const Vec turn =
            scaled_derivative(spec, geometry, &slope[flux_offset(spec, c, 0)], node, k) -
            scaled_derivative(spec, geometry, &slope[flux_offset(spec, k, 0)], node, c);
        square += turn * turn;
      }
    enstrophy += space->weight[node] * geometry->inverse_jacobian * u[node] * square;
  }
  Vec *partial = &sweep->partial[(size_t)batch * MOTION_SUMS];
  partial[KINETIC_ENERGY] = vec_where(space_real_lanes(space, batch), 0.5 * energy);
  partial[ENSTROPHY] = vec_where(space_real_lanes(space, batch), 0.5 * enstrophy);
}
