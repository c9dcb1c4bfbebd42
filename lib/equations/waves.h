/* The eigenvectors of Df(u)·n for a gas, each measured as a density. The two sound waves come
 * first. The entropy wave, where there is one, is the last field. */
#pragma once

#include "equations/gas.h"

enum { BACKWARD_WAVE, FORWARD_WAVE, SHEAR_WAVE };

/* What the waves about one state share. */
typedef struct {
  int dim;
  bool energy;
  double gamma;
  Gas gas;
  Vec sound_speed, slowness;
  Direction n, tangent;
} Waves;

POINTWISE Waves waves_about(const Equations *equations, PHYSICS, Fields u, Direction n) {
  Gas gas = gas_motion(dim, u);
  gas.pressure = equations->pressure(physics, dim, u);
  const Vec c = vec_sqrt(physics->gamma * gas.pressure * (1 / gas.density));
  return (Waves){dim, equations->energy, physics->gamma, gas, c, 1 / c, n, {{-n.x[1], n.x[0]}}};
}

/* The change of kinetic energy that goes with a change of density and momentum. */
POINTWISE Vec kinetic_change(int dim, const Gas *gas, Fields du) {
  return dot(dim, gas->velocity, &du.f[MOMENTUM]) -
         0.5 * dot(dim, gas->velocity, gas->velocity) * du.f[DENSITY];
}

/* Splits a change of u into the strengths of its waves. */
POINTWISE Fields to_waves(const Waves *waves, Fields du) {
  const int dim = waves->dim, e = energy_field(dim);
  Fields strength = {0};
  Vec compression = du.f[DENSITY]; /* dp/c² */
  if (waves->energy) {
    compression = (waves->gamma - 1) * waves->slowness * waves->slowness *
                  (du.f[e] - kinetic_change(dim, &waves->gas, du));
    strength.f[e] = du.f[DENSITY] - compression;
  }
  Vec push[MAX_DIM] = {0}; /* ρ dv/c */
  UNROLLED (d, dim)
    push[d] = (du.f[MOMENTUM + d] - waves->gas.velocity[d] * du.f[DENSITY]) * waves->slowness;
  strength.f[BACKWARD_WAVE] = 0.5 * (compression - dot(dim, push, waves->n.x));
  strength.f[FORWARD_WAVE] = 0.5 * (compression + dot(dim, push, waves->n.x));
  if (dim == 2) strength.f[SHEAR_WAVE] = dot(dim, push, waves->tangent.x);
  return strength;
}

POINTWISE Fields from_waves(const Waves *waves, Fields strength) {
  const int dim = waves->dim, e = energy_field(dim);
  const Vec c = waves->sound_speed;
  const Vec compression = strength.f[FORWARD_WAVE] + strength.f[BACKWARD_WAVE];
  const Vec push = strength.f[FORWARD_WAVE] - strength.f[BACKWARD_WAVE];
  const Vec shear = dim == 2 ? strength.f[SHEAR_WAVE] : vec_of(0);
  Fields du = {{waves->energy ? compression + strength.f[e] : compression}};
  UNROLLED (d, dim)
    du.f[MOMENTUM + d] = waves->gas.velocity[d] * du.f[DENSITY] +
                         c * (push * waves->n.x[d] + shear * waves->tangent.x[d]);
  if (waves->energy)
    du.f[e] = compression * c * c * (1 / (waves->gamma - 1)) + kinetic_change(dim, &waves->gas, du);
  return du;
}
