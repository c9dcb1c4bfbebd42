/* Becker's standing shock of the Navier-Stokes-Fourier equations. At the Prandtl number 3/4 the
 * total enthalpy is constant, and the speed v falls from v₀ to v₁ as
 *
 *     x = width · [v₀ ln((v₀ - v)/(v₀ - s)) - v₁ ln((v - v₁)/(s - v₁))] / (v₀ - v₁)
 *
 * with the sonic speed s = √(v₀v₁) at x = 0. */
#include "exact/exact.h"

#include "exact/planar.h"
#include "exact/root.h"

static const double PRANDTL = 0.75, PRANDTL_TOLERANCE = 1e-6;
/* The initial data may round the downstream state, or be a guess at the profile. */
static const double DOWNSTREAM_TOLERANCE = 0.02;

typedef struct {
  Planar planar;
  PlanarState upstream;
  double direction; /* of the flow along the axis: ±1 */
  double gamma, v0, v1, sonic;
  double width, centre;
} Becker;

static PlanarState state_at_speed(const Becker *shock, double v) {
  const double gamma = shock->gamma, density = shock->upstream.density * shock->v0 / v;
  const double energy = (shock->v0 * shock->v1 * (gamma + 1) / (gamma - 1) - v * v) / (2 * gamma);
  return (PlanarState){.density = density,
                       .pressure = (gamma - 1) * density * energy,
                       .velocity = shock->direction * v,
                       .across = shock->upstream.across};
}

/* ln(1 + exp(w)), without overflow. */
static double soft_plus(double w) { return fmax(w, 0) + log1p(exp(-fabs(w))); }

/* x/width, up to a constant, as a function of w = ln((v₀ - v)/(v - v₁)). Unlike v, w tells points
 * apart far from the shock. The slope lies between v₁/(v₀ - v₁) and v₀/(v₀ - v₁). */
static double position(const Becker *shock, double w) {
  return (shock->v1 * soft_plus(w) - shock->v0 * soft_plus(-w)) / (shock->v0 - shock->v1);
}

typedef struct {
  const Becker *shock;
  double position;
} Target;

static double overshoot(double w, void *context) {
  const Target *target = context;
  return position(target->shock, w) - target->position;
}

static bool becker_at(void *context, Point at, double *fields, Error *error) {
  const Becker *shock = context;
  const double x = shock->direction * (at.x[shock->planar.axis] - shock->centre) / shock->width;
  const double jump = shock->v0 - shock->v1;
  const double sonic_w = log((shock->v0 - shock->sonic) / (shock->sonic - shock->v1));
  const double reach = 2 * fabs(x) * jump / shock->v1 + 1;
  Target target = {shock, position(shock, sonic_w) + x};
  double w;
  if (!find_root(overshoot, &target, sonic_w - reach, sonic_w + reach, &w, error)) return false;
  planar_to_fields(&shock->planar, state_at_speed(shock, shock->v1 + jump / (1 + exp(w))), fields);
  return true;
}

static bool check_model(const State *state, Error *error) {
  const Physics *physics = &state->physics;
  if (!physics->equations->energy)
    return refuse(error, "it needs the equations nsf, not %s", physics->equations->name);
  const double viscosity = physics->process[0].coefficient;
  if (!(viscosity > 0)) return refuse(error, "it needs model.viscosity > 0");
  if (!physics->process[0].newtonian) return refuse(error, "it needs model.stress = newtonian");
  const double prandtl =
      viscosity * physics->gamma * physics->heat_capacity / physics->process[1].coefficient;
  if (fabs(prandtl - PRANDTL) <= PRANDTL_TOLERANCE) return true;
  return refuse(error, "it needs model.prandtl = 3/4, not %g", prandtl);
}

/* The Rankine-Hugoniot conditions for the state that flows in. */
static bool set_end_states(Becker *shock, Error *error) {
  const int inlet = shock->planar.outer[0].velocity > 0 ? 0 : 1;
  const PlanarState upstream = shock->upstream = shock->planar.outer[inlet];
  const double gamma = shock->gamma;
  shock->direction = inlet == 0 ? 1 : -1;
  shock->v0 = shock->direction * upstream.velocity;
  const double mach = shock->v0 / sqrt(gamma * upstream.pressure / upstream.density);
  if (!(mach > 1))
    return refuse(error, "it needs a supersonic inflow, but the initial data enters at Mach %.4g",
                  mach);
  shock->v1 = shock->v0 * (gamma - 1 + 2 / (mach * mach)) / (gamma + 1);
  shock->sonic = sqrt(shock->v0 * shock->v1);
  const PlanarState downstream = state_at_speed(shock, shock->v1);
  if (planar_agree(downstream, shock->planar.outer[1 - inlet], DOWNSTREAM_TOLERANCE)) return true;
  return refuse(error,
                "the shock would not stand; the initial data must end downstream with density "
                "%.10g, velocity %.10g and pressure %.10g",
                downstream.density, downstream.velocity, downstream.pressure);
}

static bool is_below_centre(const void *context, PlanarState initial) {
  const Becker *shock = context;
  return initial.velocity > shock->direction * shock->sonic;
}

bool exact_becker(Exact *exact, const State *state, double time, Pool *pool, Error *error) {
  (void)time;
  Becker *shock = POOL_TAKE(pool, Becker, 1);
  if (!pool_check(pool, error) || !check_model(state, error) ||
      !planar_find(&shock->planar, state, error))
    return false;
  const double gamma = shock->gamma = state->physics.gamma;
  if (!set_end_states(shock, error)) return false;
  shock->width = 2 * gamma * state->physics.process[0].coefficient /
                 ((gamma + 1) * shock->upstream.density * shock->v0 * PRANDTL);
  *exact = (Exact){becker_at, shock};
  return planar_bisect(&shock->planar, is_below_centre, shock, &shock->centre, error);
}
