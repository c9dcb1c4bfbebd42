/* The numerical flux of a fluid that is far slower than its sound.
 *
 * An upwind flux answers a jump in the normal velocity with a pressure of ρc times that, where
 * ρ|v| is due. So its errors grow as 1/M. Here the impedance is ρcz, with z near the Mach number.
 * At z = 1 this is HLLC, which has faster functions of its own. See Upwinding in physics.h. */
#pragma once

#include "equations/fluid.h"

/* z between two states. It rises above its floor where the flow is faster than was expected, and
 * where the pressure jumps by more than a slow flow explains: to 1 at a jump of a fifth. */
POINTWISE Vec impedance_share(PHYSICS, Fluid a, Fluid b) {
  const double gamma = physics->constant[GAMMA], floor = physics->upwinding.floor, keenness = 5;
  const Vec push = vec_max(2 * vec_max(fluid_kinetic_energy(dim, a), fluid_kinetic_energy(dim, b)),
                           keenness * gamma * vec_abs(a.pressure - b.pressure));
  const Vec stiffness = gamma * vec_min(a.pressure, b.pressure);
  const Mask rises = vec_less(floor * floor * stiffness, push);
  if (!mask_any(rises)) return vec_of(floor);
  return vec_select(rises, vec_min(vec_sqrt(push / stiffness), vec_of(1)), vec_of(floor));
}

/* One side of the contact. */
typedef struct {
  Fluid fluid;
  Vec across; /* v·n */
  Vec swept;  /* the mass that the fan's edge passes, per time */
} SlowSide;

/* The state that a side has once its wave has brought it to this speed and this pressure. */
POINTWISE Fields slow_face_state(PHYSICS, bool has_energy, SlowSide side, Vec speed, Vec pressure,
                                 Direction n) {
  const Fluid from = side.fluid;
  const Vec work = (pressure - from.pressure) * from.density;
  const Vec squeeze = work / (side.swept * side.swept - work); /* the rise of ρ, over ρ */
  Fluid to = {.density = from.density + squeeze * from.density};
  UNROLLED (d, dim) to.velocity[d] = from.velocity[d] + (speed - side.across) * n.x[d];
  Fields w = {{to.density}};
  UNROLLED (d, dim) w.f[MOMENTUM + d] = to.density * to.velocity[d];
  if (!has_energy) return w;
  const Vec internal = from.pressure * (1 / (physics->constant[GAMMA] - 1));
  w.f[energy_field(dim)] = internal + (squeeze * (internal + 0.5 * (from.pressure + pressure)) +
                                       fluid_kinetic_energy(dim, to));
  return w;
}

POINTWISE SlowSide slow_side_of(int dim, Mask left, SlowSide l, SlowSide r) {
  SlowSide side = {.fluid = fluid_select(dim, left, l.fluid, r.fluid),
                   .across = vec_select(left, l.across, r.across),
                   .swept = vec_select(left, l.swept, r.swept)};
  return side;
}

POINTWISE FaceSolution fluid_slow_flux(PHYSICS, bool has_energy, Fluid a, Fluid b, Direction n) {
  SlowSide l = {a, .across = dot(dim, a.velocity, n.x)},
           r = {b, .across = dot(dim, b.velocity, n.x)};
  const Vec c_l = fluid_sound_speed(physics, a), c_r = fluid_sound_speed(physics, b);
  const Speeds fan = fan_between((Speeds){l.across - c_l, l.across + c_l},
                                 (Speeds){r.across - c_r, r.across + c_r});
  l.swept = a.density * (l.across - fan.slowest);
  r.swept = b.density * (fan.fastest - r.across);

  const Vec z = impedance_share(physics, dim, a, b), inverse = 1 / (l.swept + r.swept);
  const Vec fall = a.pressure - b.pressure;
  const Vec contact = inverse * ((physics->upwinding.is_stiff != 0 ? fall / z : fall) +
                                 (l.swept * l.across + r.swept * r.across));
  const Vec middle =
      0.5 * (a.pressure + b.pressure) + inverse * (0.5 * (r.swept - l.swept) * fall +
                                                   z * (l.swept * r.swept) * (l.across - r.across));

  const Mask from_left = vec_positive(contact);
  const Mask in_fan = vec_positive(-fan.slowest) & vec_positive(fan.fastest);
  const SlowSide upwind = slow_side_of(dim, from_left, l, r);
  const Vec speed = vec_select(in_fan, contact, upwind.across);
  const Vec pressure = vec_select(in_fan, middle, upwind.fluid.pressure);
  const Fields w = slow_face_state(physics, dim, has_energy, upwind, speed, pressure, n);
  const Fields other = slow_face_state(physics, dim, has_energy,
                                       slow_side_of(dim, ~from_left, l, r), speed, pressure, n);
  const Vec others_share = vec_where(in_fan, contact_left_share(-vec_abs(contact) / z, fan));
  FaceSolution face = {0};
  UNROLLED (k, energy_field(dim) + has_energy) {
    face.flux.f[k] = speed * w.f[k];
    face.state.f[k] = w.f[k] + others_share * (other.f[k] - w.f[k]);
  }
  UNROLLED (d, dim) face.flux.f[MOMENTUM + d] += pressure * n.x[d];
  if (has_energy) face.flux.f[energy_field(dim)] += pressure * speed;
  return face;
}
