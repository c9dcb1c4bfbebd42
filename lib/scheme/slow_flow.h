/* How slow a case's flow is beside its sound, and the upwinding that follows from that. A named
 * flux, and equations without sound, get the plain one. All of this is collective. */
#pragma once

#include "case/variation.h"
#include "dg/boundary.h"

/* A named flux allows none. That of a run in time hardly damps some waves, which would grow under
 * a stepper of less than third order. */
bool case_allows(const Case *settings, Upwinding upwinding);

/* For a run in time, while state->u is its first solution. */
Upwinding upwinding_in_time(const Boundaries *boundaries, const Variation *data);

/* For a steady solve, while state->u is the case's initial data. */
Upwinding steady_upwinding(const Boundaries *boundaries);

/* What a steady solve has until that is known. It is the plain flux. */
static const Upwinding STEADY_UPWINDING_TO_BE_FOUND = {1, .is_stiff = 1};

/* What state->u asks of Newton's method. */
typedef struct {
  /* The state's own, unless that is stiff and the flow is far faster or slower than its data let
   * expect. It changes in large steps, so that it does not depend on the solver's path. */
  Upwinding upwinding;
  /* How much the temperature of a slow gas varies, with that on the boundaries, over its size. */
  double thermal_spread;
} FlowFit;

FlowFit fit_to_flow(const Boundaries *boundaries);

/* Whether the plain flux spoils the steady flow that state->u is, or is on its way to. */
bool is_too_slow_for_its_flux(const State *state);
#define USE_SLOW_FLUX "start from the case file, without scheme.flux"
