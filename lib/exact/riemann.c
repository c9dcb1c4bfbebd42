/* The Riemann problem of the Euler equations on an unbounded line. The isothermal gas is the limit
 * γ = 1. Each wave is treated as the left one; the right one is its mirror image. */
#include "exact/exact.h"

#include "exact/planar.h"
#include "exact/root.h"

typedef struct {
  Planar planar;
  double gamma, jump, time;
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

/* The mass that crosses a shock per unit of time and area. */
static double shock_mass_flux(double gamma, PlanarState gas, double pressure) {
  return sqrt(gas.density * ((gamma + 1) * pressure + (gamma - 1) * gas.pressure) / 2);
}

/* The state behind the wave of one side. */
static PlanarState star_state(const Riemann *riemann, int side, double log_pressure) {
  const double gamma = riemann->gamma;
  PlanarState gas = riemann->side[side];
  const double log_ratio = log_pressure + log(riemann->side[0].pressure / gas.pressure);
  if (log_ratio <= 0) return rarefied(gamma, gas, log_ratio / gamma);
  const double ratio = exp(log_ratio), pressure = ratio * gas.pressure;
  gas.velocity -= (pressure - gas.pressure) / shock_mass_flux(gamma, gas, pressure);
  gas.density *= ((gamma + 1) * ratio + (gamma - 1)) / ((gamma - 1) * ratio + (gamma + 1));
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
    const double shock = gas.velocity - shock_mass_flux(gamma, gas, star.pressure) / gas.density;
    return speed < shock ? gas : star;
  }
  /* In the fan speed = v - c, while v + c/k keeps its value. */
  const double c = sound_speed(gamma, gas), slowing = (gas.velocity - c - speed) / (1 + k) / c;
  if (slowing >= 0) return gas;
  if (gas.velocity - c * slowing >= star.velocity || k * slowing <= -1) return star;
  return rarefied(gamma, gas, k > 0 ? log1p(k * slowing) / k : slowing);
}

static bool riemann_at(void *context, Point at, double *fields, Error *error) {
  (void)error;
  const Riemann *riemann = context;
  const double distance = at.x[riemann->planar.axis] - riemann->jump;
  const double speed = riemann->time > 0 ? distance / riemann->time : copysign(HUGE_VAL, distance);
  const double contact = star_state(riemann, 0, riemann->log_star_pressure).velocity;
  planar_to_fields(&riemann->planar,
                   speed < contact ? state_on_ray(riemann, 0, speed)
                                   : mirrored(state_on_ray(riemann, 1, -speed)),
                   fields);
  return true;
}

static bool is_left_state(const void *context, PlanarState initial) {
  const Planar *planar = context;
  return planar_agree(planar->outer[0], initial, PLANAR_ROUNDING);
}

static bool has_one_jump(const Riemann *riemann, Error *error) {
  const Planar *planar = &riemann->planar;
  const Mesh *mesh = planar->state->mesh;
  for (int cell = 0; cell < mesh->cell_count; cell++) {
    const Point at = planar_sample_point(mesh, cell);
    PlanarState initial;
    if (!planar_initial(planar, at, &initial, error)) return false;
    if (planar_agree(planar->outer[at.x[planar->axis] > riemann->jump], initial, PLANAR_ROUNDING))
      continue;
    const PointText place = point_text(mesh->dim, at);
    return refuse(error,
                  "it needs two constant states and one jump, but the initial data has "
                  "another state at %s",
                  place.text);
  }
  return true;
}

bool exact_riemann(Exact *exact, const State *state, double time, Pool *pool, Error *error) {
  const Equations *equations = state->physics.equations;
  if (!equations->gas)
    return refuse(error, "it needs the equations isothermal or nsf, not %s", equations->name);
  Riemann *riemann = POOL_TAKE(pool, Riemann, 1);
  if (!pool_check(pool, error) || !planar_find(&riemann->planar, state, error)) return false;
  const Planar *planar = &riemann->planar;
  riemann->gamma = equations->energy ? state->physics.gamma : 1;
  riemann->time = time;
  riemann->side[0] = planar->outer[0];
  riemann->side[1] = mirrored(planar->outer[1]);
  *exact = (Exact){riemann_at, riemann};
  return planar_bisect(planar, is_left_state, planar, &riemann->jump, error) &&
         has_one_jump(riemann, error) && find_star_pressure(riemann, error);
}
