/* Becker's standing shock of the Navier-Stokes-Fourier equations. At the Prandtl number 3/4 the
 * total enthalpy is constant, and the speed v falls from v₀ to v₁ as
 *
 *     x = width · [v₀ ln((v₀ - v)/(v₀ - s)) - v₁ ln((v - v₁)/(s - v₁))] / (v₀ - v₁)
 *
 * with the sonic speed s = √(v₀v₁) at x = 0. */
#include "base/root.h"
#include "equations/fluid_planar.h"
#include "equations/gas.h"

static const double PRANDTL = 0.75, PRANDTL_TOLERANCE = 1e-6;
/* The initial data may round the downstream state, or be a guess at the profile. */
static const double DOWNSTREAM_TOLERANCE = 0.02;

typedef struct {
  int inlet; /* the end at which the flow enters */
  PlanarState upstream;
  double direction; /* of the flow along the axis: ±1 */
  double gamma, mach, v0, v1, sonic, width;
} Becker;

static PlanarState state_at_speed(const Becker *shock, double v) {
  const double gamma = shock->gamma, density = shock->upstream.density * shock->v0 / v;
  const double energy = (shock->v0 * shock->v1 * (gamma + 1) / (gamma - 1) - v * v) / (2 * gamma);
  PlanarState state = shock->upstream;
  state.density = density;
  state.pressure = (gamma - 1) * density * energy;
  state.velocity = shock->direction * v;
  return state;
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

/* The Rankine-Hugoniot conditions for the state that flows in. */
static Becker shock_of(const Physics *physics, const PlanarFlow *flow) {
  const double gamma = physics->constant[GAMMA];
  Becker shock = {.gamma = gamma, .inlet = planar_state(physics, flow, flow->end[0]).velocity <= 0};
  shock.upstream = planar_state(physics, flow, flow->end[shock.inlet]);
  shock.direction = shock.inlet == 0 ? 1 : -1;
  shock.v0 = shock.direction * shock.upstream.velocity;
  shock.mach = shock.v0 / sqrt(gamma * shock.upstream.pressure / shock.upstream.density);
  shock.v1 = shock.v0 * (gamma - 1 + 2 / (shock.mach * shock.mach)) / (gamma + 1);
  shock.sonic = sqrt(shock.v0 * shock.v1);
  shock.width = 2 * gamma * physics->process[VISCOSITY].coefficient /
                ((gamma + 1) * shock.upstream.density * shock.v0 * PRANDTL);
  return shock;
}

bool becker_at(const Physics *physics, const PlanarFlow *flow, double distance, double time,
               double *fields, Error *error) {
  (void)time;
  const Becker shock = shock_of(physics, flow);
  const double x = shock.direction * distance / shock.width, jump = shock.v0 - shock.v1;
  const double sonic_w = log((shock.v0 - shock.sonic) / (shock.sonic - shock.v1));
  const double reach = 2 * fabs(x) * jump / shock.v1 + 1;
  Target target = {&shock, position(&shock, sonic_w) + x};
  double w = 0;
  if (!find_root(overshoot, &target, sonic_w - reach, sonic_w + reach, &w, error)) return false;
  planar_to_fields(physics, flow, state_at_speed(&shock, shock.v1 + jump / (1 + exp(w))), fields);
  return true;
}

static bool check_model(const Physics *physics, Error *error) {
  const double viscosity = physics->process[VISCOSITY].coefficient,
               gamma = physics->constant[GAMMA];
  if (!(viscosity > 0)) return refuse(error, "it needs model.viscosity > 0");
  if (physics->diffusion_varies) return refuse(error, "it needs model.viscosity_law = constant");
  if (!physics->process[VISCOSITY].newtonian)
    return refuse(error, "it needs model.stress = newtonian");
  const double c_p = gamma * physics->constant[GAS_CONSTANT] / (gamma - 1);
  const double prandtl = viscosity * c_p / physics->process[CONDUCTION].coefficient;
  if (fabs(prandtl - PRANDTL) <= PRANDTL_TOLERANCE) return true;
  return refuse(error, "it needs model.prandtl = 3/4, not %g", prandtl);
}

static bool nearly_agree(PlanarState a, PlanarState b, int axis) {
  double speed = a.velocity, gap = a.velocity - b.velocity;
  for (int d = 0; d < MAX_DIM; d++) {
    if (d == axis) continue;
    speed = hypot(speed, a.across[d]);
    gap = hypot(gap, a.across[d] - b.across[d]);
  }
  return fabs(a.density - b.density) <= DOWNSTREAM_TOLERANCE * a.density &&
         fabs(a.pressure - b.pressure) <= DOWNSTREAM_TOLERANCE * a.pressure &&
         fabs(gap) <= DOWNSTREAM_TOLERANCE * (sqrt(a.pressure / a.density) + fabs(speed));
}

bool becker_prepare(const Physics *physics, PlanarFlow *flow, Error *error) {
  if (!check_model(physics, error)) return false;
  const Becker shock = shock_of(physics, flow);
  if (!(shock.mach > 1))
    return refuse(error, "it needs a supersonic inflow, but the initial data enters at Mach %.4g",
                  shock.mach);
  const PlanarState downstream = state_at_speed(&shock, shock.v1);
  return nearly_agree(downstream, planar_state(physics, flow, flow->end[1 - shock.inlet]),
                      flow->axis) ||
         refuse(error,
                "the shock would not stand; the initial data must end downstream with density "
                "%.10g, velocity %.10g and pressure %.10g",
                downstream.density, downstream.velocity, downstream.pressure);
}

bool becker_is_before(const Physics *physics, const PlanarFlow *flow, const double *fields) {
  const Becker shock = shock_of(physics, flow);
  return planar_state(physics, flow, fields).velocity > shock.direction * shock.sonic;
}
