/* The law that gives a diffusive flux from a gradient. */
#pragma once

#include "equations/physics.h"

/* A gradient or a flux of the diffused variables of one process: [variable][direction]. */
typedef struct {
  Vec of[MAX_DIM][MAX_DIM];
} Tensor;

/* coefficient × ∇p or, for a Newtonian fluid, coefficient × (∇v + ∇vᵀ - ⅔ div v I). Either is a
 * symmetric map of the gradient, which is what makes the implicit systems symmetric. */
POINTWISE Tensor diffusive_flux(int dim, int count, bool newtonian, Vec coefficient,
                                Tensor gradient) {
  Tensor flux = gradient;
  if (count == dim && newtonian) {
    Vec divergence = gradient.of[0][0];
    UNROLLED (d, dim - 1) divergence += gradient.of[d + 1][d + 1];
    UNROLLED (i, dim) {
      UNROLLED (k, dim) flux.of[i][k] += gradient.of[k][i];
      flux.of[i][i] -= 2.0 / 3 * divergence;
    }
  }
  UNROLLED (i, count)
    UNROLLED (k, dim) flux.of[i][k] *= coefficient;
  return flux;
}

/* The largest coefficient that a process puts on a derivative along a face's normal. */
static inline double process_normal_coefficient(const Process *process) {
  return process->newtonian ? 4.0 / 3 * process->coefficient : process->coefficient;
}
