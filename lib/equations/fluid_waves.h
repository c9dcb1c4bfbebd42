/* The waves of a fluid along a unit normal, in its primitive variables. The two sound waves come
 * first, and are measured as velocities. A shear wave follows for each tangent. The entropy wave,
 * where there is one, is the last field.
 */
#pragma once

#include "equations/fluid.h"

enum { BACKWARD_WAVE, FORWARD_WAVE, SHEAR_WAVE };

/* Tangent k of a unit normal. In 3D the first lies in the plane of x and y, as in 2D, unless the
 * normal is nearly along z. */
POINTWISE Direction tangent_of(int dim, Direction n, int k) {
  if (dim == 2) return (Direction){{-n.x[1], n.x[0]}};
  const Mask is_steep = vec_less(vec_of(0.9), vec_abs(n.x[2]));
  const Vec a[] = {vec_select(is_steep, n.x[2], -n.x[1]), vec_where(~is_steep, n.x[0]),
                   vec_where(is_steep, -n.x[0])};
  const Vec scale = 1 / vec_sqrt(dot(MAX_DIM, a, a));
  if (k == 0) return (Direction){{scale * a[0], scale * a[1], scale * a[2]}};
  return (Direction){{scale * (n.x[1] * a[2] - n.x[2] * a[1]),
                      scale * (n.x[2] * a[0] - n.x[0] * a[2]),
                      scale * (n.x[0] * a[1] - n.x[1] * a[0])}};
}

/* `push` is the change of pressure over the impedance ρc. */
POINTWISE Fields split_into_waves(int dim, Direction n, Fields dw, Vec push) {
  const Vec across = dot(dim, &dw.f[MOMENTUM], n.x);
  Fields strength = {{0.5 * (push - across), 0.5 * (push + across)}};
  UNROLLED (k, dim - 1) {
    const Direction tangent = tangent_of(dim, n, k);
    strength.f[SHEAR_WAVE + k] = dot(dim, &dw.f[MOMENTUM], tangent.x);
  }
  return strength;
}

/* Gives the velocity, and the push in place of the density. */
POINTWISE Fields join_waves(int dim, Direction n, Fields strength) {
  const Vec across = strength.f[FORWARD_WAVE] - strength.f[BACKWARD_WAVE];
  Fields dw = {{strength.f[FORWARD_WAVE] + strength.f[BACKWARD_WAVE]}};
  UNROLLED (d, dim) dw.f[MOMENTUM + d] = across * n.x[d];
  UNROLLED (k, dim - 1) {
    const Direction tangent = tangent_of(dim, n, k);
    UNROLLED (d, dim) dw.f[MOMENTUM + d] += strength.f[SHEAR_WAVE + k] * tangent.x[d];
  }
  return dw;
}
