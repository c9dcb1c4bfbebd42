/* The state beyond a boundary of a fluid. Where the flow is subsonic, it is joined to the inner
 * state by the one sound wave that runs into the domain, so that the Riemann solver finds it on
 * the face. The normal points outwards. */
#include "equations/fluid.h"

static Vec outward_speed(const Physics *physics, Fluid fluid, Direction n) {
  return dot(physics->dim, fluid.velocity, n.x);
}

static Fluid with_outward_speed(const Physics *physics, Fluid fluid, Vec speed, Direction n) {
  const Vec change = speed - outward_speed(physics, fluid, n);
  for (int d = 0; d < physics->dim; d++) fluid.velocity[d] += change * n.x[d];
  return fluid;
}

static Fluid choose(Mask mask, Fluid yes, Fluid no) {
  Fluid fluid = {.density = vec_select(mask, yes.density, no.density),
                 .pressure = vec_select(mask, yes.pressure, no.pressure)};
  for (int d = 0; d < MAX_DIM; d++)
    fluid.velocity[d] = vec_select(mask, yes.velocity[d], no.velocity[d]);
  return fluid;
}

/* The rise of pressure before a piston that moves into a gas at this Mach number: that of a shock
 * or, when the piston draws back, that of a rarefaction to first order, and always positive. */
static Vec piston_pressure_ratio(double gamma, Vec mach) {
  const Vec a = (gamma + 1) / 4 * mach;
  return vec_select(vec_positive(mach), 1 + gamma * mach * (a + vec_sqrt(1 + a * a)),
                    vec_exp(gamma * vec_min(mach, vec_of(0))));
}

/* Holds the pressure, unless the flow leaves faster than sound. What flows back comes from a
 * reservoir with the data's state; holding the pressure there would feed energy in. */
static Fluid outflow(const Physics *physics, Fluid inner, Fluid data, Direction n) {
  const Vec c = fluid_sound_speed(physics, inner), speed = outward_speed(physics, inner, n);
  const Vec compression = vec_log(data.pressure / inner.pressure) / physics->constant[GAMMA];
  const Vec exit_speed = speed - c * compression;
  Fluid leaving = with_outward_speed(physics, inner, exit_speed, n);
  leaving.density = inner.density * vec_exp(compression);
  leaving.pressure = data.pressure;
  const Fluid returning =
      with_outward_speed(physics, data, vec_min(outward_speed(physics, data, n), vec_of(0)), n);
  return choose(vec_less(c, speed), inner, choose(vec_positive(exit_speed), leaving, returning));
}

/* Holds the whole state if it enters faster than sound. If slower, holds the velocity and either
 * the temperature or the density; a barotropic fluid has no choice, as its pressure fixes its
 * density. Data that points outwards makes an outflow. */
static Fluid inflow(const Physics *physics, Fluid inner, Fluid data, bool holds_temperature,
                    Direction n) {
  const Vec speed = outward_speed(physics, data, n);
  const Vec piston = (outward_speed(physics, inner, n) - speed) / fluid_sound_speed(physics, inner);
  Fluid subsonic = data;
  subsonic.pressure = inner.pressure * piston_pressure_ratio(physics->constant[GAMMA], piston);
  const Vec compression = subsonic.pressure / data.pressure;
  if (!fluid_has_energy(physics))
    subsonic.density *= vec_power(compression, 1 / physics->constant[GAMMA]);
  else if (holds_temperature)
    subsonic.density *= compression;
  const Fluid entering = choose(vec_less(-speed, fluid_sound_speed(physics, data)), subsonic, data);
  const Mask leaves = vec_less(1e-12 * fluid_sound_speed(physics, data), speed);
  return mask_any(leaves) ? choose(leaves, outflow(physics, inner, data, n), entering) : entering;
}

static Fields mirrored(int dim, Fields u, Direction n) {
  const Vec across = dot(dim, &u.f[MOMENTUM], n.x);
  for (int d = 0; d < dim; d++) u.f[MOMENTUM + d] -= 2 * across * n.x[d];
  return u;
}

Fields fluid_outer_state(PHYSICS, Fields inner, const BoundaryData *data, Direction n) {
  switch (data->type) {
  case BOUNDARY_SLIP:
  case BOUNDARY_WALL:
    return mirrored(dim, inner, n);
  case BOUNDARY_INFLOW:
    return fluid_fields(physics,
                        inflow(physics, fluid_of(physics, inner), fluid_of(physics, data->u),
                               data->holds[physics->process_count - 1], n));
  case BOUNDARY_OUTFLOW:
    return fluid_fields(physics,
                        outflow(physics, fluid_of(physics, inner), fluid_of(physics, data->u), n));
  case BOUNDARY_DIRICHLET:
  case BOUNDARY_FARFIELD: /* the Riemann solver takes the incoming characteristics from the data */
    break;
  }
  return data->u;
}
