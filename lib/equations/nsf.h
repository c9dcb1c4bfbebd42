/* The Navier-Stokes-Fourier equations of an ideal gas, p = ρRT = (γ-1)(e - ρ|v|²/2):
 *
 *     ∂t ρ + div m = 0,
 *     ∂t m + div(m ⊗ v) + ∇p = div(μ S(∇v)),
 *     ∂t e + div((e + p) v)  = div(μ S v + κ ∇T).
 *
 * The entropy is -ρ ln(p/ρ^γ), and its dissipation (μ S : ∇v / T + κ |∇T|²/T²) / c_v. */
#pragma once

#include "equations/gas.h"
#include "equations/numerical_flux.h"

POINTWISE Gas nsf_gas(PHYSICS, Fields u) {
  Gas gas = gas_motion(dim, u);
  const Vec kinetic = 0.5 * dot(dim, &u.f[MOMENTUM], &u.f[MOMENTUM]) * (1 / u.f[DENSITY]);
  gas.pressure = (physics->gamma - 1) * (u.f[energy_field(dim)] - kinetic);
  return gas;
}

POINTWISE Gas nsf_gas_derivative(PHYSICS, Gas gas, Fields du) {
  Gas change = gas_motion_derivative(dim, gas, du);
  const Vec kinetic = 0.5 * du.f[DENSITY] * dot(dim, gas.velocity, gas.velocity) +
                      gas.density * dot(dim, gas.velocity, change.velocity);
  change.pressure = (physics->gamma - 1) * (du.f[energy_field(dim)] - kinetic);
  return change;
}

POINTWISE Vec nsf_pressure(PHYSICS, Fields u) { return nsf_gas(physics, dim, u).pressure; }

POINTWISE Vec nsf_temperature(const Physics *physics, Gas gas) {
  return gas.pressure * (1 / gas.density) * (1 / physics->gas_constant);
}

POINTWISE Fields nsf_flux(PHYSICS, Fields u, Direction n) {
  const int e = energy_field(dim);
  const Gas gas = nsf_gas(physics, dim, u);
  Fields flux = gas_flux(dim, u, gas, n);
  flux.f[e] = (u.f[e] + gas.pressure) * gas_speed_across(dim, u, n);
  return flux;
}

POINTWISE Fields nsf_flux_derivative(PHYSICS, Fields u, Fields du, Direction n) {
  const int e = energy_field(dim);
  const Gas gas = nsf_gas(physics, dim, u), change = nsf_gas_derivative(physics, dim, gas, du);
  Fields flux = gas_flux_derivative(dim, u, du, gas, change, n);
  flux.f[e] = (du.f[e] + change.pressure) * dot(dim, gas.velocity, n.x) +
              (u.f[e] + gas.pressure) * dot(dim, change.velocity, n.x);
  return flux;
}

POINTWISE Speeds nsf_speeds(PHYSICS, Fields u, Direction n) {
  const Gas gas = nsf_gas(physics, dim, u);
  return gas_speeds(dim, u, gas.pressure * (physics->gamma * (1 / gas.density)), n);
}

/* One side of the contact in the HLLC solver. */
typedef struct {
  Fields u;
  Vec across, pressure; /* v·n and p */
  Vec edge;             /* the speed of the fan's edge on this side */
  Mask passed;          /* that edge has passed over the face */
} HllcSide;

/* The state on the face: this side's own, or the one between its edge and the contact. */
POINTWISE Fields hllc_face_state(int dim, HllcSide side, Vec contact, Vec pressure, Direction n) {
  const int e = energy_field(dim);
  const Vec squeeze = 1 / (side.edge - contact), swept = side.edge - side.across;
  Fields star = {0};
  UNROLLED (k, e + 1) star.f[k] = swept * side.u.f[k];
  UNROLLED (d, dim) star.f[MOMENTUM + d] += (pressure - side.pressure) * n.x[d];
  star.f[e] += pressure * contact - side.pressure * side.across;
  UNROLLED (k, e + 1) star.f[k] = vec_select(side.passed, squeeze * star.f[k], side.u.f[k]);
  return star;
}

POINTWISE HllcSide hllc_side_of(int dim, Mask left, HllcSide l, HllcSide r) {
  HllcSide side = {.across = vec_select(left, l.across, r.across),
                   .pressure = vec_select(left, l.pressure, r.pressure),
                   .edge = vec_select(left, l.edge, r.edge),
                   .passed = (left & l.passed) | (~left & r.passed)};
  UNROLLED (k, energy_field(dim) + 1) side.u.f[k] = vec_select(left, l.u.f[k], r.u.f[k]);
  return side;
}

/* Toro, Spruce and Speares: HLL with the contact put back. */
POINTWISE FaceSolution nsf_hllc(PHYSICS, Fields left, Fields right, Direction n) {
  const int e = energy_field(dim);
  const Gas a = nsf_gas(physics, dim, left), b = nsf_gas(physics, dim, right);
  const Speeds fan =
      fan_between(nsf_speeds(physics, dim, left, n), nsf_speeds(physics, dim, right, n));
  const HllcSide l = {left, gas_speed_across(dim, left, n), a.pressure, fan.slowest,
                      vec_positive(-fan.slowest)};
  const HllcSide r = {right, gas_speed_across(dim, right, n), b.pressure, fan.fastest,
                      vec_positive(fan.fastest)};
  /* The mass that each edge sweeps up fixes the contact's speed and pressure. */
  const Vec mass_l = a.density * (l.across - l.edge), mass_r = b.density * (r.edge - r.across);
  const Vec push = (l.pressure - r.pressure) + (mass_l * l.across + mass_r * r.across);
  const Vec contact = push / (mass_l + mass_r);
  const Vec pressure = 0.5 * ((l.pressure + mass_l * (l.across - contact)) +
                              (r.pressure + mass_r * (contact - r.across)));

  /* The flux needs the upwind side alone, and most callers want no more. */
  const HllcSide upwind = hllc_side_of(dim, vec_positive(push), l, r);
  const Mask in_fan = l.passed & r.passed;
  const Vec speed = vec_select(in_fan, contact, upwind.across);
  const Vec p = vec_select(in_fan, pressure, upwind.pressure);
  const Fields w = hllc_face_state(dim, upwind, contact, pressure, n);
  const Fields w_l = hllc_face_state(dim, l, contact, pressure, n);
  const Fields w_r = hllc_face_state(dim, r, contact, pressure, n);
  const Vec share = contact_left_share(contact, fan);
  FaceSolution face = {0};
  UNROLLED (k, e + 1) {
    face.flux.f[k] = speed * w.f[k];
    face.state.f[k] = share * w_l.f[k] + (1 - share) * w_r.f[k];
  }
  UNROLLED (d, dim) face.flux.f[MOMENTUM + d] += p * n.x[d];
  face.flux.f[e] += p * speed;
  return face;
}

POINTWISE Fields nsf_diffused(PHYSICS, Fields u) {
  const Gas gas = nsf_gas(physics, dim, u);
  Fields diffused = gas_velocity_as_fields(dim, gas);
  diffused.f[energy_field(dim)] = nsf_temperature(physics, gas);
  return diffused;
}

POINTWISE Fields nsf_diffused_derivative(PHYSICS, Fields u, Fields du) {
  const Gas gas = nsf_gas(physics, dim, u), change = nsf_gas_derivative(physics, dim, gas, du);
  const Vec volume = 1 / gas.density;
  Fields diffused = gas_velocity_as_fields(dim, change);
  diffused.f[energy_field(dim)] = (change.pressure - gas.pressure * volume * change.density) *
                                  volume * (1 / physics->gas_constant);
  return diffused;
}

POINTWISE Fields nsf_with_diffused(PHYSICS, Fields u, Fields diffused) {
  const int e = energy_field(dim);
  const Vec *velocity = &diffused.f[MOMENTUM];
  u = gas_with_velocity(dim, u, diffused);
  u.f[e] =
      u.f[DENSITY] * (physics->heat_capacity * diffused.f[e] + 0.5 * dot(dim, velocity, velocity));
  return u;
}

POINTWISE ProcessState nsf_process_state(PHYSICS, Fields u, int process) {
  const Gas gas = nsf_gas(physics, dim, u);
  const Vec t = nsf_temperature(physics, gas), weight = 1 / (physics->heat_capacity * t);
  if (process == VISCOSITY)
    return (ProcessState){gas.density, weight, gas_velocity_magnitude(dim, gas)};
  /* T comes from e, and so has the rounding error of the kinetic energy too. */
  const Vec capacity = physics->heat_capacity * gas.density;
  return (ProcessState){capacity, weight / t, u.f[energy_field(dim)] / capacity};
}

static const Equations nsf_equations = {
    .name = "nsf",
    .energy = true,
    .flux = nsf_flux,
    .flux_derivative = nsf_flux_derivative,
    .speeds = nsf_speeds,
    .diffused = nsf_diffused,
    .diffused_derivative = nsf_diffused_derivative,
    .with_diffused = nsf_with_diffused,
    .process_state = nsf_process_state,
    .pressure = nsf_pressure,
    .hllc = nsf_hllc,
    GAS,
};
