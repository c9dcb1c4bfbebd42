/* The state beyond a boundary of a fluid. Where the flow is subsonic, it is joined to the inner
 * state by the one sound wave that runs into the domain, so that the Riemann solver finds it on
 * the face. The normal points outwards. */
#include "equations/fluid_slow.h"
#include "equations/quantities.h"

/* Of the speed of sound: data that crosses a boundary more slowly does so by rounding. */
static const double AT_REST = 1e-12;

static Vec outward_speed(const Physics *physics, Fluid fluid, Direction n) {
  return dot(physics->dim, fluid.velocity, n.x);
}

static Fluid with_outward_speed(const Physics *physics, Fluid fluid, Vec speed, Direction n) {
  const Vec change = speed - outward_speed(physics, fluid, n);
  for (int d = 0; d < physics->dim; d++) fluid.velocity[d] += change * n.x[d];
  return fluid;
}

static Fluid choose(Mask mask, Fluid yes, Fluid no) { return fluid_select(MAX_DIM, mask, yes, no); }

/* The share of the impedance that the Riemann solver will take, between two states. */
static Vec share_between(const Physics *physics, Fluid inner, Fluid other) {
  return slowing_of_sound(physics) < 1 ? impedance_share(physics, physics->dim, inner, other)
                                       : vec_of(1);
}

/* The speed that the sound wave gives for each relative change of the density, on its way to a
 * pressure. */
static Vec compliance(const Physics *physics, Fluid inner, Vec pressure) {
  Fluid other = inner;
  other.pressure = pressure;
  return fluid_sound_speed(physics, inner) / share_between(physics, inner, other);
}

/* The rise of pressure before a piston that moves into a gas at this Mach number: that of a shock
 * or, when the piston draws back, that of a rarefaction to first order, and always positive. */
static Vec piston_pressure_ratio(double gamma, Vec mach) {
  const Vec a = (gamma + 1) / 4 * mach;
  return vec_select(vec_positive(mach), 1 + gamma * mach * (a + vec_sqrt(1 + a * a)),
                    vec_exp(gamma * vec_min(mach, vec_of(0))));
}

/* Where the inner state meets a boundary that holds the data's velocity. */
typedef struct {
  Vec pressure;
  Vec share; /* of the impedance */
} Piston;

static Piston piston_of(const Physics *physics, Fluid inner, Fluid data, Direction n) {
  const Vec mach = (outward_speed(physics, inner, n) - outward_speed(physics, data, n)) /
                   fluid_sound_speed(physics, inner);
  data.pressure = inner.pressure;
  const Vec z = share_between(physics, inner, data);
  return (Piston){inner.pressure * piston_pressure_ratio(physics->constant[GAMMA], z * mach), z};
}

/* The inner state, brought to a pressure by the sound wave. */
static Fluid at_pressure(const Physics *physics, Fluid inner, Vec pressure, Direction n) {
  const Vec compression = vec_log(pressure / inner.pressure) / physics->constant[GAMMA];
  const Vec speed =
      outward_speed(physics, inner, n) - compliance(physics, inner, pressure) * compression;
  Fluid outer = with_outward_speed(physics, inner, speed, n);
  outer.density = inner.density * vec_exp(compression);
  outer.pressure = pressure;
  return outer;
}

/* The rise of pressure, over the pressure before it, in a normal shock that stands in a flow. With
 * γ = 1 or 2 and no energy, the equations of mass and momentum are at most quadratic. */
static Vec standing_shock_rise(const Physics *physics, Vec mach) {
  const double gamma = physics->constant[GAMMA];
  if (fluid_has_energy(physics) || gamma == 1) return 2 * gamma / (gamma + 1) * (mach * mach - 1);
  const Vec depths = 0.5 * (vec_sqrt(1 + 8 * mach * mach) - 1);
  return depths * depths - 1;
}

/* A flow that leaves faster than sound ignores a pressure up to that behind a standing shock. A
 * higher one sends a shock upstream; it takes hold over a narrow band, which keeps the flux
 * continuous. */
static Fluid unless_supersonic(const Physics *physics, Fluid inner, Fluid outer, Vec pressure,
                               Direction n) {
  const double band = 0.01;
  const Vec c = fluid_sound_speed(physics, inner), speed = outward_speed(physics, inner, n);
  const Mask supersonic = vec_less(c, speed);
  if (!mask_any(supersonic)) return outer;
  const Vec excess = (pressure / inner.pressure - 1) / standing_shock_rise(physics, speed / c) - 1;
  const Vec share = vec_min(excess / band, vec_of(1));
  Fluid pushed = {.density = inner.density + share * (outer.density - inner.density),
                  .pressure = inner.pressure + share * (outer.pressure - inner.pressure)};
  for (int d = 0; d < physics->dim; d++)
    pushed.velocity[d] = inner.velocity[d] + share * (outer.velocity[d] - inner.velocity[d]);
  return choose(supersonic, choose(vec_positive(excess), pushed, inner), outer);
}

/* ln(ρ/ρ₀) in a steady, isentropic expansion from rest to this speed over c₀. */
static Vec log_expansion(double gamma, Vec speed) {
  const Vec kinetic = 0.5 * speed * speed;
  return gamma == 1 ? -kinetic : vec_log(1 - (gamma - 1) * kinetic) / (gamma - 1);
}

/* The flow from a reservoir, at most sonic. `suction` is the inward speed that the sound wave gives
 * at the reservoir's pressure, and `cosine` that of the angle between the entry and the inward
 * normal. The speed s c₀ solves
 *
 *     s c₀ cosine - c ln(ρ/ρ₀) = suction,
 *
 * whose left side is convex. Newton's method starts above the root, from that for γ = 1. */
static Fluid expanded(const Physics *physics, Fluid inner, Fluid reservoir, Vec suction,
                      Direction entry, Vec cosine) {
  enum { NEWTON_STEPS = 3 };
  const double gamma = physics->constant[GAMMA];
  const Vec c = compliance(physics, inner, reservoir.pressure),
            c0 = fluid_sound_speed(physics, reservoir);
  const Vec sonic = vec_of(sqrt(2 / (gamma + 1))), slope = c0 * cosine;
  Vec s = vec_min(2 * suction / (slope + vec_sqrt(slope * slope + 2 * c * suction)), sonic);
  for (int k = 0; k < NEWTON_STEPS; k++)
    s = vec_min(s - (s * slope - c * log_expansion(gamma, s) - suction) /
                        (slope + c * s / (1 - 0.5 * (gamma - 1) * s * s)),
                sonic);
  const Vec expansion = log_expansion(gamma, s);
  Fluid entering = {.density = reservoir.density * vec_exp(expansion),
                    .pressure = reservoir.pressure * vec_exp(gamma * expansion)};
  for (int d = 0; d < physics->dim; d++) entering.velocity[d] = s * c0 * entry.x[d];
  return entering;
}

/* Holds the data's pressure against a flow that leaves, and as the static or the total pressure of
 * one that enters. */
static Fluid driven(const Physics *physics, Fluid inner, Fluid given, const BoundaryData *data,
                    Direction n) {
  const Fluid leaving = at_pressure(physics, inner, given.pressure, n);
  const Vec suction = vec_max(-outward_speed(physics, leaving, n), vec_of(0));
  const Vec cosine = -dot(physics->dim, data->entry.x, n.x);
  Fluid entering = given;
  if (data->drive == DRIVE_BY_RESERVOIR) {
    entering = expanded(physics, inner, given, suction, data->entry, cosine);
  } else {
    const Vec speed = vec_min(suction / cosine, fluid_sound_speed(physics, given));
    for (int d = 0; d < physics->dim; d++) entering.velocity[d] = speed * data->entry.x[d];
  }
  return unless_supersonic(physics, inner, choose(vec_positive(suction), entering, leaving),
                           given.pressure, n);
}

/* Holds the pressure of a flow that leaves. To hold it in one that returns would feed energy in, so
 * that comes from a reservoir, or else the data sends in its waves. A supersonic stream that is
 * only the initial data is no back pressure. */
static Fluid outflow(const Physics *physics, Fluid inner, Fluid given, const BoundaryData *data,
                     Direction n) {
  const Fluid leaving = at_pressure(physics, inner, given.pressure, n);
  const Vec exit_speed = outward_speed(physics, leaving, n), c = fluid_sound_speed(physics, given),
            speed = outward_speed(physics, given, n);
  Fluid returning = with_outward_speed(physics, given, vec_min(speed, vec_of(0)), n);
  const Mask drawn = vec_positive(-exit_speed) & vec_less(-AT_REST * c, speed);
  if (data->drive == DRIVE_BY_RESERVOIR && mask_any(drawn)) {
    Fluid entering =
        expanded(physics, inner, given, vec_where(drawn, -exit_speed), data->entry, vec_of(1));
    for (int d = 0; d < physics->dim; d++) entering.velocity[d] += returning.velocity[d];
    returning = choose(drawn, entering, returning);
  }
  const Mask pushes = data->drive != DRIVE_BY_STATE
                          ? ~(Mask){0}
                          : vec_less(dot(physics->dim, given.velocity, given.velocity), c * c);
  return unless_supersonic(physics, inner, choose(vec_positive(exit_speed), leaving, returning),
                           vec_where(pushes, given.pressure), n);
}

/* Holds the whole state if it enters faster than sound. If slower, holds the velocity and either
 * the temperature or the density; a barotropic fluid has no choice, as its pressure fixes its
 * density. Data that points outwards makes an outflow. */
static Fluid inflow(const Physics *physics, Fluid inner, Fluid data, const BoundaryData *boundary,
                    Direction n) {
  const bool holds_temperature = boundary->holds[physics->process_count - 1];
  const Vec speed = outward_speed(physics, data, n);
  Fluid subsonic = data;
  subsonic.pressure = piston_of(physics, inner, data, n).pressure;
  const Vec compression = subsonic.pressure / data.pressure;
  if (!fluid_has_energy(physics))
    subsonic.density *= vec_power(compression, 1 / physics->constant[GAMMA]);
  else if (holds_temperature)
    subsonic.density *= compression;
  const Fluid entering = choose(vec_less(-speed, fluid_sound_speed(physics, data)), subsonic, data);
  const Mask leaves = vec_less(AT_REST * fluid_sound_speed(physics, data), speed);
  return mask_any(leaves) ? choose(leaves, outflow(physics, inner, data, boundary, n), entering)
                          : entering;
}

/* The Riemann solver holds p - Z v·n of the data, and the stiff flux has lowered that Z to where
 * the pressure counts as much as the velocity. This gives the whole of ρc back to a known state,
 * and to a far field as far as its stream enters head-on. */
static Fluid held_firmly(const Physics *physics, Fluid inner, Fluid data, BoundaryType type,
                         Direction n) {
  const Vec speed = outward_speed(physics, data, n);
  const Vec firmness =
      type == BOUNDARY_DIRICHLET
          ? vec_of(1)
          : vec_clamp(vec_ratio(-speed, vec_sqrt(dot(physics->dim, data.velocity, data.velocity))),
                      vec_of(0), vec_of(1));
  const Piston piston = piston_of(physics, inner, data, n);
  const Vec z = piston.share, held = z / (1 - firmness * (1 - z));
  Fluid outer = data;
  outer.pressure += (held - z) / (held + z) * (piston.pressure - data.pressure);
  outer.density *= vec_power(outer.pressure / data.pressure, 1 / physics->constant[GAMMA]);
  return outer;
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
    return fluid_fields(
        physics, (data->drive == DRIVE_BY_STATE ? inflow : driven)(
                     physics, fluid_of(physics, inner), fluid_of(physics, data->u), data, n));
  case BOUNDARY_OUTFLOW:
    return fluid_fields(
        physics, outflow(physics, fluid_of(physics, inner), fluid_of(physics, data->u), data, n));
  case BOUNDARY_DIRICHLET:
  case BOUNDARY_FARFIELD: /* the Riemann solver takes the incoming characteristics from the data */
    break;
  }
  if (slowing_of_sound(physics) == 1) return data->u;
  return fluid_fields(physics, held_firmly(physics, fluid_of(physics, inner),
                                           fluid_of(physics, data->u), data->type, n));
}

static QuantitySet temperature_bit(const Physics *physics) {
  return 1U << physics_find_quantity(physics, "temperature");
}

/* With an energy, the density or the temperature alone leaves the pressure open. */
bool fluid_fixes_pressure(const Physics *physics, QuantitySet given) {
  given &= ~vector_quantities(physics);
  if (!given || !fluid_has_energy(physics)) return given;
  return given != 1U << DENSITY && given != temperature_bit(physics);
}

/* An outflow uses a velocity only to bring fluid in, or along it. A subsonic inflow that holds its
 * velocity holds at most one scalar. */
QuantitySet fluid_unused_data(const Physics *physics, const BoundaryData *data, QuantitySet given,
                              Direction n) {
  const Fluid fluid = fluid_of(physics, data->u);
  const double speed = outward_speed(physics, fluid, n)[0],
               c = fluid_sound_speed(physics, fluid)[0];
  const QuantitySet vectors = vector_quantities(physics), scalars = given & ~vectors;
  const bool leaves = speed > AT_REST * c;
  if (data->type == BOUNDARY_OUTFLOW) {
    const double size = sqrt(dot(physics->dim, fluid.velocity, fluid.velocity)[0]);
    return leaves && size - speed < AT_REST * c ? given & vectors : 0;
  }
  if (data->type != BOUNDARY_INFLOW || data->drive != DRIVE_BY_STATE || leaves || -speed >= c)
    return 0;
  if (!fluid_has_energy(physics)) return scalars;
  return scalars & ~(scalars & temperature_bit(physics) ? temperature_bit(physics) : 1U << DENSITY);
}
