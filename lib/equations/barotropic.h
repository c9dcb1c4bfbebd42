/* What the fluids without an energy share. */
#pragma once

#include "equations/fluid_slow.h"
#include "equations/fluid_waves.h"

/* There is no contact in the density, so this is HLL, but for the velocity along the face: that
 * is carried with the mass. */
POINTWISE FaceSolution barotropic_hllc(int dim, Direction n, RiemannProblem problem) {
  FaceSolution face = flux_hll(problem);
  /* Between films that part 10¹⁶ times as fast as their waves, it is lost to rounding. */
  face.state.f[DENSITY] =
      vec_max(face.state.f[DENSITY],
              DBL_EPSILON * vec_min(problem.left.f[DENSITY], problem.right.f[DENSITY]));
  if (dim == 1) return face;
  const Fluid left = fluid_motion(dim, problem.left), right = fluid_motion(dim, problem.right);
  const Vec mass = face.flux.f[DENSITY], density = face.state.f[DENSITY];
  const Vec share = contact_left_share(mass / density, problem.fan);
  UNROLLED (k, dim - 1) {
    const Direction tangent = tangent_of(dim, n, k);
    const Vec on_left = dot(dim, left.velocity, tangent.x),
              on_right = dot(dim, right.velocity, tangent.x);
    const Vec flux_excess = dot(dim, &face.flux.f[MOMENTUM], tangent.x) -
                            mass * vec_select(vec_positive(mass), on_left, on_right);
    const Vec state_excess = dot(dim, &face.state.f[MOMENTUM], tangent.x) -
                             density * (share * on_left + (1 - share) * on_right);
    UNROLLED (d, dim) {
      face.flux.f[MOMENTUM + d] -= flux_excess * tangent.x[d];
      face.state.f[MOMENTUM + d] -= state_excess * tangent.x[d];
    }
  }
  return face;
}

POINTWISE Fields barotropic_diffused(PHYSICS, Fields u) {
  return fluid_velocity_as_fields(dim, fluid_motion(dim, u));
}

POINTWISE Fields barotropic_diffused_derivative(PHYSICS, Fields u, Fields du) {
  return fluid_velocity_as_fields(dim, fluid_motion_derivative(dim, fluid_motion(dim, u), du));
}

POINTWISE Fields barotropic_with_diffused(PHYSICS, Fields u, Fields diffused) {
  return fluid_with_velocity(dim, u, diffused);
}

POINTWISE Fields barotropic_conserved(PHYSICS, Fields primitive) {
  return fluid_with_velocity(dim, primitive, primitive);
}

POINTWISE Fields barotropic_to_waves(int dim, Fields w, Direction n, Fields dw, Vec sound_speed) {
  return split_into_waves(dim, n, dw, sound_speed / w.f[DENSITY] * dw.f[DENSITY]);
}

POINTWISE Fields barotropic_from_waves(int dim, Fields w, Direction n, Fields strength,
                                       Vec sound_speed) {
  Fields dw = join_waves(dim, n, strength);
  dw.f[DENSITY] *= w.f[DENSITY] / sound_speed;
  return dw;
}

/* The mechanical energy, from its part at rest and that part's derivative in the density. */
POINTWISE Entropy barotropic_entropy(int dim, Fields u, Vec potential, Vec slope) {
  const Fluid fluid = fluid_motion(dim, u);
  Entropy entropy = {.density = potential + fluid_kinetic_energy(dim, fluid),
                     .variables = fluid_velocity_as_fields(dim, fluid)};
  entropy.variables.f[DENSITY] = slope - 0.5 * dot(dim, fluid.velocity, fluid.velocity);
  return entropy;
}

/* A positive pressure bounds the velocity only if there is an energy. Here a constraint is taken to
 * fall to 0 where the velocity departs from the cell's mean by this many speeds of sound. */
#define LARGEST_DEPARTURE 4.0

/* ρ |v - the mean's v| */
POINTWISE Vec relative_momentum(int dim, Fields mean, Fields u) {
  const Fluid motion = fluid_motion(dim, mean);
  Vec relative[MAX_DIM] = {0};
  UNROLLED (d, dim) relative[d] = u.f[MOMENTUM + d] - u.f[DENSITY] * motion.velocity[d];
  return vec_sqrt(dot(dim, relative, relative));
}

/* The members of Equations that they have in common. The entropy is the mechanical energy. */
#define BAROTROPIC_FLUID                                                                           \
  FLUID, .processes = 1, .process = {{.field = MOMENTUM}}, .diffused = barotropic_diffused,        \
         .diffused_derivative = barotropic_diffused_derivative, .primitive = barotropic_diffused,  \
         .conserved = barotropic_conserved, .with_diffused = barotropic_with_diffused,             \
         .entropy_speed_power = 2
