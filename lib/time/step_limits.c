#include "time/step_limits.h"

static double courant_limit(const Tableau *tableau, const Case *settings) {
  return tableau->courant_limit[settings->scheme.degree - 1];
}

double rate_of(const Limits *limits, const Tableau *tableau) {
  const bool explicit = tableau->diffusing == DIFFUSING_EXPLICITLY;
  return limits->crossing / courant_limit(tableau, limits->settings) +
         (explicit ? limits->stiffness / tableau->real_axis_limit : 0);
}

double stable_step(const Limits *limits, const Tableau *tableau) {
  if (!step_is_free(limits->settings)) return limits->settings->time.step;
  const double rate = rate_of(limits, tableau);
  return fmin(rate > 0 ? limits->cfl / rate : HUGE_VAL, limits->longest);
}

/* Near the linear limit the slopes on the narrowest subcells oscillate, and a jump that nothing
 * limits or damps blows up. */
static double cfl_of(const Limits *limits, const Scheme *scheme) {
  const Case *settings = limits->settings;
  if (!settings->time.cfl_is_free) return settings->time.cfl;
  const Tableau *tableau = tableau_of(STEPPER_SSP3);
  const bool is_damped =
      rate_of(limits, tableau) > 2 * limits->crossing / courant_limit(tableau, settings);
  const bool is_smooth = scheme->limiter.shocks ? !scheme_sensor(scheme)->anywhere : is_damped;
  return is_smooth ? settings->time.cfl : CAUTIOUS_CFL;
}

Limits find_limits(const CflCheck *check, Vec *stiffness) {
  const Scheme *scheme = check->scheme;
  const State *state = scheme->state;
  const Case *settings = state->settings;
  const StepperKind kind = settings->scheme.stepper;
  const bool stiffness_counts =
      scheme->set.anywhere && (kind == STEPPER_AUTO || takes_long_steps(kind) ||
                               tableau_of(kind)->diffusing == DIFFUSING_EXPLICITLY);
  double rates[] = {crossing_rate(check),
                    stiffness_counts ? diffusion_rate(scheme, scheme->arena, state->u, stiffness)
                                     : 0};
  ranks_max(space_ranks(state->space), rates, 2);
  Limits limits = {settings, .crossing = rates[0], .stiffness = rates[1],
                   .has_shocks = scheme_sensor(scheme)->anywhere};
  limits.cfl = cfl_of(&limits, scheme);
  if (step_is_free(settings))
    limits.longest = fmin(longest_free_step(settings),
                          source_step_limit(&scheme->source, whole_array(state->u), state->time,
                                            source_scales(&scheme->source)));
  return limits;
}

bool step_is_outrun(const CflCheck *check, const Pairing *pairing, const Tableau *tableau,
                    double size) {
  const double margin = 1.25; /* takes CAUTIOUS_CFL to the stability limit */
  const State *state = check->scheme->state;
  const Case *settings = state->settings;
  const double cfl =
      settings->time.cfl_is_free ? CAUTIOUS_CFL : fmax(settings->time.cfl, CAUTIOUS_CFL);
  if (tableau->kind == STEPPER_IMPLICIT) return false;
  if (tableau->kind == STEPPER_PAIRED) return pairing_load(pairing, check, size) > margin * cfl;
  const double courant = size * ranks_largest(space_ranks(state->space), crossing_rate(check));
  return courant > margin * cfl * courant_limit(tableau, settings);
}

double span_within_run(const State *state, double span) {
  span = fmin(span, state->settings->time.end);
  if (isfinite(span)) return span;
  const Scales scales = state_scales(state);
  return scales.length / scales.speed;
}

double usual_step(const CflCheck *check) {
  const State *state = check->scheme->state;
  const Case *settings = state->settings;
  if (!isnan(settings->time.step)) return settings->time.step;
  StepperKind kind = settings->scheme.stepper;
  if (takes_long_steps(kind)) kind = STEPPER_SSP3;
  if (kind == STEPPER_AUTO)
    kind = settings->scheme.degree == 1 && !flux_is_slow(&state->physics) ? STEPPER_SSP2
                                                                          : STEPPER_SSP3;
  const double rate =
      reduce_max(space_ranks(state->space), check->crossing_rate, state->space->batches, 1);
  return span_within_run(state,
                         settings->time.cfl * courant_limit(tableau_of(kind), settings) / rate);
}
