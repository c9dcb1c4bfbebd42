/* The eigenvectors of Df(u)·n for a fluid, each measured as a density. The two sound waves come
 * first. The entropy wave, where there is one, is the last field. */
#pragma once

#include "equations/fluid.h"

enum { BACKWARD_WAVE, FORWARD_WAVE, SHEAR_WAVE };

/* What the waves about one state share. */
typedef struct {
  int dim;
  bool energy;
  double gamma;
  Fluid fluid;
  Vec sound_speed, slowness;
  Direction n, tangent;
} Waves;

POINTWISE Waves waves_about(PHYSICS, bool energy, Fluid fluid, Direction n) {
  const double gamma = physics->constant[GAMMA];
  const Vec c = vec_sqrt(gamma * fluid.pressure * (1 / fluid.density));
  return (Waves){.dim = dim,
                 .energy = energy,
                 .gamma = gamma,
                 .fluid = fluid,
                 .sound_speed = c,
                 .slowness = 1 / c,
                 .n = n,
                 .tangent = {{-n.x[1], n.x[0]}}};
}

/* The change of kinetic energy that goes with a change of density and momentum. */
POINTWISE Vec kinetic_change(int dim, const Fluid *fluid, Fields du) {
  return dot(dim, fluid->velocity, &du.f[MOMENTUM]) -
         0.5 * dot(dim, fluid->velocity, fluid->velocity) * du.f[DENSITY];
}

/* Splits a change of u into the strengths of its waves. */
POINTWISE Fields split_into_waves(Waves about, Fields du) {
  const int dim = about.dim, e = energy_field(dim);
  Fields strength = {0};
  Vec compression = du.f[DENSITY]; /* dp/c² */
  if (about.energy) {
    compression = (about.gamma - 1) * about.slowness * about.slowness *
                  (du.f[e] - kinetic_change(dim, &about.fluid, du));
    strength.f[e] = du.f[DENSITY] - compression;
  }
  Vec push[MAX_DIM] = {0}; /* ρ dv/c */
  UNROLLED (d, dim)
    push[d] = (du.f[MOMENTUM + d] - about.fluid.velocity[d] * du.f[DENSITY]) * about.slowness;
  strength.f[BACKWARD_WAVE] = 0.5 * (compression - dot(dim, push, about.n.x));
  strength.f[FORWARD_WAVE] = 0.5 * (compression + dot(dim, push, about.n.x));
  if (dim == 2) strength.f[SHEAR_WAVE] = dot(dim, push, about.tangent.x);
  return strength;
}

POINTWISE Fields join_waves(Waves about, Fields strength) {
  const int dim = about.dim, e = energy_field(dim);
  const Vec c = about.sound_speed;
  const Vec compression = strength.f[FORWARD_WAVE] + strength.f[BACKWARD_WAVE];
  const Vec push = strength.f[FORWARD_WAVE] - strength.f[BACKWARD_WAVE];
  const Vec shear = dim == 2 ? strength.f[SHEAR_WAVE] : vec_of(0);
  Fields du = {{about.energy ? compression + strength.f[e] : compression}};
  UNROLLED (d, dim)
    du.f[MOMENTUM + d] = about.fluid.velocity[d] * du.f[DENSITY] +
                         c * (push * about.n.x[d] + shear * about.tangent.x[d]);
  if (about.energy)
    du.f[e] = compression * c * c * (1 / (about.gamma - 1)) + kinetic_change(dim, &about.fluid, du);
  return du;
}
