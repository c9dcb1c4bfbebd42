#include "estimate/indicators.h"

const char *const RATE_NAMES[RATE_COUNT] = {[RATE_MODEL] = "rate_model",
                                            [RATE_DISC] = "rate_disc",
                                            [RATE_HYPERBOLIC] = "rate_hyperbolic",
                                            [RATE_IF_SIMPLE] = "rate_if_simple",
                                            [RATE_IF_SIMPLE_HEAT] = "rate_if_simple_heat",
                                            [RATE_NUMERICAL] = "rate_numerical"};

void compute_indicators(const Midpoint *at, Vec *rates) {
  const State *state = at->state;
  const Scales scales = state_flow_scales(state);
  const double time = scales.length / scales.speed, epsilon = state->physics.epsilon;
  const double space_time = pow(scales.length, state->mesh->dim) * time;
  IndicatorSweep sweep = {.at = *at,
                          .rates = rates,
                          .dissipation_scale = time / scales.entropy / space_time,
                          .inverse_epsilon = epsilon > 0 ? scales.viscosity / epsilon : 0};
  for (int f = 0; f < state->physics.fields; f++) {
    const double residual = scales.field[f] / time, flux = scales.field[f] * scales.speed;
    sweep.residual_scale[f] = 1 / (residual * residual * space_time);
    sweep.flux_scale[f] = 1 / (flux * flux * space_time);
  }
  PARALLEL(state->space->batches, system_task(KERNEL_INDICATORS, state, &sweep));
}
