/* The choice of the next step: its stepper and its size. */
#pragma once

#include "case/variation.h"
#include "time/cfl.h"
#include "time/controller.h"
#include "time/tableau.h"

/* What one evaluation of diffusion costs, over one of convection in as many cells. */
#define DIFFUSION_COST 1.6

typedef struct {
  const Tableau *tableau;
  double size;
  int halvings; /* of a fixed step that is too long; they count as retries */
} StepChoice;

/* From the last check, the boundary data, the viscous set and the troubled cells as they are.
 * Collective. */
StepChoice choose_step(const CflCheck *check, const Variation *data, Controller *controller);

/* Whether the speeds at the end of a step, by the last check and the boundary data as it is, are
 * too high for it. Collective. */
bool step_is_outrun(const CflCheck *check, StepChoice choice);

/* The case's fixed step, or the longest that convection allows after the last check. Collective. */
double usual_step(const CflCheck *check);

/* A span of time, which is infinite where nothing moves, cut to time.end. If the case has none,
 * the reference time stands for an infinite span. */
double span_within_run(const State *state, double span);

/* In case little moves at the start. */
static inline double longest_free_step(const Case *settings) {
  return isnan(settings->time.step) ? settings->time.end / 100 : HUGE_VAL;
}
