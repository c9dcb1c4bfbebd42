#include "scheme/slow_flow.h"

#include "scheme/sound.h"

/* The floor of z over the Mach number of a slow flow. In time, a lower one makes up in part for the
 * weak answer to jumps in the pressure. */
static const double STEADY_FACTOR = 3, FACTOR_IN_TIME = 1;

/* It rises to 1 where the plain flux is good enough. */
static double floor_at(double mach, double factor) {
  const double fast_enough = 0.19;
  return mach < fast_enough ? factor * mach / (1 + factor * mach - mach / fast_enough) : 1;
}

/* Below this the dynamic pressure has too few digits beside the whole. */
static const double LEAST_FLOOR = 2e-5;

bool case_allows(const Case *settings, Upwinding upwinding) {
  const StepperKind stepper = settings->scheme.stepper;
  return settings->scheme.flux == FLUX_AUTO &&
         (upwinding.is_stiff != 0 || (stepper != STEPPER_SSP2 && stepper != STEPPER_IMEX1));
}

static bool may_be_slow(const State *state, Upwinding kind) {
  return state->physics.equations->sound && case_allows(state->settings, kind);
}

/* In a creeping flow the pressure varies by the viscous stress, as if the speed were some ν/L. */
static double creeping_speed(const State *state, const Survey *inside) {
  const double wavenumber = 3;
  return wavenumber * inside->diffusivity.high / state->reference.length;
}

static Upwinding stiff_upwinding(double floor) {
  return (Upwinding){fmin(fmax(floor, LEAST_FLOOR), 1), .is_stiff = 1};
}

/* Below this Mach number only implicit steps are of use, and they need the stiff flux. The other
 * holds the pressure so loosely that Newton's method takes several times the iterations there. */
static double least_mach_without_stiffness(int degree) { return degree == 1 ? 3e-3 : 1e-3; }

Upwinding upwinding_in_time(const Boundaries *boundaries, const Variation *data) {
  const State *state = boundaries->state;
  const Case *settings = state->settings;
  if (!may_be_slow(state, (Upwinding){0}) || state->physics.dim == 1) return (Upwinding){0};
  const double mach = mach_unless_about_sound(boundaries);
  const bool may_be_implicit =
      settings->scheme.stepper == STEPPER_IMPLICIT || auto_takes_long_steps(settings);
  if (may_be_implicit && mach > 0 && mach < least_mach_without_stiffness(settings->scheme.degree) &&
      !data_sends_sound(state, data))
    return stiff_upwinding(floor_at(mach, STEADY_FACTOR));
  return (Upwinding){.floor = floor_at(mach, FACTOR_IN_TIME)};
}

Upwinding steady_upwinding(const Boundaries *boundaries) {
  const State *state = boundaries->state;
  if (!may_be_slow(state, stiff_upwinding(1))) return (Upwinding){0};
  const Survey inside = survey_solution(state), given = survey_boundaries(boundaries);
  const double speed = fmax(given.speed.high, driven_speed(state, &inside, &given));
  const double mach = fmax(speed, creeping_speed(state, &inside)) / inside.sound.high;
  return stiff_upwinding(speed > 0 ? floor_at(mach, STEADY_FACTOR) : 1);
}

static Upwinding refitted(const State *state, const Survey *inside, const Survey *given) {
  const double step = 4, too_high = 0.6, at_rest = 1e-9;
  const Upwinding now = state->physics.upwinding;
  const double speed = fmax(inside->speed.high, given->speed.high);
  const double mach = fmax(speed, creeping_speed(state, inside)) / inside->sound.low;
  const double steps = log(floor_at(mach, STEADY_FACTOR) / now.floor) / log(step);
  if (!(speed > at_rest * inside->sound.high && (steps > 1 || steps < -too_high))) return now;
  return stiff_upwinding(now.floor * pow(step, round(steps)));
}

FlowFit fit_to_flow(const Boundaries *boundaries) {
  const State *state = boundaries->state;
  const Upwinding now = state->physics.upwinding;
  if (now.is_stiff == 0 && !flux_is_slow(&state->physics)) return (FlowFit){now, 0};
  const Survey inside = survey_solution(state), given = survey_boundaries(boundaries);
  const double spread = relative_width(range_union(inside.warmth, given.warmth));
  return (FlowFit){now.is_stiff != 0 ? refitted(state, &inside, &given) : now,
                   flux_is_slow(&state->physics) ? spread : 0};
}

bool is_too_slow_for_its_flux(const State *state) {
  const double slow = 0.05, at_rest = 1e-9;
  const Physics *physics = &state->physics;
  if (!physics->equations->sound || physics->dim == 1 || physics->upwinding.floor > 0) return false;
  const Survey survey = survey_solution(state);
  return survey.speed.high < slow * survey.sound.low &&
         survey.speed.high > at_rest * survey.sound.low;
}
