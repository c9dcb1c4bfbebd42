/* The waves of a fluid along a unit normal, in its primitive variables. The two sound waves come
 * first, and are measured as velocities. The entropy wave, where there is one, is the last field.
 */
#pragma once

#include "equations/fluid.h"

enum { BACKWARD_WAVE, FORWARD_WAVE, SHEAR_WAVE };

/* `push` is the change of pressure over the impedance ρc. */
POINTWISE Fields split_into_waves(int dim, Direction n, Fields dw, Vec push) {
  const Vec across = dot(dim, &dw.f[MOMENTUM], n.x);
  Fields strength = {{0.5 * (push - across), 0.5 * (push + across)}};
  if (dim == 2) strength.f[SHEAR_WAVE] = n.x[0] * dw.f[MOMENTUM + 1] - n.x[1] * dw.f[MOMENTUM];
  return strength;
}

/* Gives the velocity, and the push in place of the density. */
POINTWISE Fields join_waves(int dim, Direction n, Fields strength) {
  const Vec across = strength.f[FORWARD_WAVE] - strength.f[BACKWARD_WAVE];
  Fields dw = {{strength.f[FORWARD_WAVE] + strength.f[BACKWARD_WAVE]}};
  UNROLLED (d, dim) dw.f[MOMENTUM + d] = across * n.x[d];
  if (dim == 2) {
    dw.f[MOMENTUM] -= strength.f[SHEAR_WAVE] * n.x[1];
    dw.f[MOMENTUM + 1] += strength.f[SHEAR_WAVE] * n.x[0];
  }
  return dw;
}
