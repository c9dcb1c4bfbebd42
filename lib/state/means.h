/* The means of the fields over each cell. */
#pragma once

#include "state/kernel.h"

/* Of a node in its cell's means, but for a factor. The ratio is exactly 1 in an affine cell,
 * whatever its batch is. */
POINTWISE Vec mean_weight(const Space *space, const Metrics *metrics, int node) {
  if (!metrics->stride) return vec_of(space->weight[node]);
  return space->weight[node] *
         (metrics_at(metrics, node)->jacobian / metrics_at(metrics, 0)->jacobian);
}

/* The means of a batch's fields. */
KERNEL Fields cell_means(Spec spec, const Space *space, int batch, const Vec *u) {
  Metrics metrics;
  space_metrics(space, batch, &metrics);
  Fields mean = {0};
  Vec size = vec_of(0);
  for (int node = 0; node < spec.nodes; node++) {
    const Vec weight = mean_weight(space, &metrics, node);
    size += weight;
    UNROLLED (f, spec.fields) mean.f[f] += weight * u[f * spec.nodes + node];
  }
  const Vec inverse_size = 1 / size;
  UNROLLED (f, spec.fields) mean.f[f] *= inverse_size;
  return mean;
}
