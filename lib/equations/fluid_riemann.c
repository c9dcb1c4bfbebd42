/* The Riemann problem of an inviscid fluid on an unbounded line. Each wave is treated as the left
 * one; the right one is its mirror image. */
#include "base/root.h"
#include "equations/fluid_planar.h"

typedef struct {
  double gamma;
  bool barotropic;
  PlanarState side[2];      /* the left state, and the mirrored right one */
  double log_star_pressure; /* ln(p* / p_left); -∞ if a vacuum opens */
} Riemann;

static PlanarState mirrored(PlanarState gas) {
  gas.velocity = -gas.velocity;
  return gas;
}

static double sound_speed(double gamma, PlanarState gas) {
  return sqrt(gamma * gas.pressure / gas.density);
}

/* The state in a rarefaction of `gas` where the density has changed by the factor exp(z). */
static PlanarState rarefied(double gamma, PlanarState gas, double z) {
  const double k = (gamma - 1) / 2;
  gas.velocity -= sound_speed(gamma, gas) * (k > 0 ? expm1(k * z) / k : z);
  gas.density *= exp(z);
  gas.pressure *= exp(gamma * z);
  return gas;
}

/* The ratio of the densities across a shock with this ratio of the pressures. */
static double shock_compression(const Riemann *riemann, double ratio) {
  const double gamma = riemann->gamma;
  if (riemann->barotropic) return pow(ratio, 1 / gamma);
  return ((gamma + 1) * ratio + (gamma - 1)) / ((gamma - 1) * ratio + (gamma + 1));
}

/* The mass that crosses a shock per unit of time and area: √(-[p]/[1/ρ]), in forms that hold for
 * the weakest shocks too. */
static double shock_mass_flux(const Riemann *riemann, PlanarState gas, double pressure) {
  const double gamma = riemann->gamma, z = log(pressure / gas.pressure);
  if (!riemann->barotropic)
    return sqrt(gas.density * ((gamma + 1) * pressure + (gamma - 1) * gas.pressure) / 2);
  return sqrt(gas.density * gas.pressure * (z > 0 ? -expm1(z) / expm1(-z / gamma) : gamma));
}

/* The state behind the wave of one side. */
static PlanarState star_state(const Riemann *riemann, int side, double log_pressure) {
  const double gamma = riemann->gamma;
  PlanarState gas = riemann->side[side];
  const double log_ratio = log_pressure + log(riemann->side[0].pressure / gas.pressure);
  if (log_ratio <= 0) return rarefied(gamma, gas, log_ratio / gamma);
  const double ratio = exp(log_ratio), pressure = ratio * gas.pressure;
  gas.velocity -= (pressure - gas.pressure) / shock_mass_flux(riemann, gas, pressure);
  gas.density *= shock_compression(riemann, ratio);
  gas.pressure = pressure;
  return gas;
}

/* How fast the two star states would run into each other. It falls as the pressure rises. */
static double closing_speed(double log_pressure, void *riemann) {
  return star_state(riemann, 0, log_pressure).velocity +
         star_state(riemann, 1, log_pressure).velocity;
}

static bool find_star_pressure(Riemann *riemann, Error *error) {
  riemann->log_star_pressure = -HUGE_VAL;
  if (closing_speed(-HUGE_VAL, riemann) <= 0) return true;
  double low = -1, high = 1;
  while (closing_speed(low, riemann) < 0) low *= 2;
  while (closing_speed(high, riemann) >= 0) high *= 2;
  return find_root(closing_speed, riemann, low, high, &riemann->log_star_pressure, error);
}

/* The state on the ray x/t = speed, which lies on this side of the contact. */
static PlanarState state_on_ray(const Riemann *riemann, int side, double speed) {
  const double gamma = riemann->gamma, k = (gamma - 1) / 2;
  const PlanarState gas = riemann->side[side];
  const PlanarState star = star_state(riemann, side, riemann->log_star_pressure);
  if (star.pressure > gas.pressure) {
    const double shock = gas.velocity - shock_mass_flux(riemann, gas, star.pressure) / gas.density;
    return speed < shock ? gas : star;
  }
  /* In the fan speed = v - c, while v + c/k keeps its value. */
  const double c = sound_speed(gamma, gas), slowing = (gas.velocity - c - speed) / (1 + k) / c;
  if (slowing >= 0) return gas;
  if (gas.velocity - c * slowing >= star.velocity || k * slowing <= -1) return star;
  return rarefied(gamma, gas, k > 0 ? log1p(k * slowing) / k : slowing);
}

static Riemann riemann_of(const Physics *physics, const PlanarFlow *flow) {
  return (Riemann){.gamma = physics->constant[GAMMA],
                   .barotropic = !fluid_has_energy(physics),
                   .side = {planar_state(physics, flow, flow->end[0]),
                            mirrored(planar_state(physics, flow, flow->end[1]))},
                   .log_star_pressure = flow->memo[0]};
}

bool fluid_riemann_prepare(const Physics *physics, PlanarFlow *flow, Error *error) {
  Riemann riemann = riemann_of(physics, flow);
  if (!find_star_pressure(&riemann, error)) return false;
  flow->memo[0] = riemann.log_star_pressure;
  return true;
}

bool fluid_riemann_at(const Physics *physics, const PlanarFlow *flow, double distance, double time,
                      double *fields, Error *error) {
  (void)error;
  const Riemann riemann = riemann_of(physics, flow);
  const double speed = time > 0 ? distance / time : copysign(HUGE_VAL, distance);
  const double contact = star_state(&riemann, 0, riemann.log_star_pressure).velocity;
  planar_to_fields(physics, flow,
                   speed < contact ? state_on_ray(&riemann, 0, speed)
                                   : mirrored(state_on_ray(&riemann, 1, -speed)),
                   fields);
  return true;
}
