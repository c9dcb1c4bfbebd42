/* What limits the next step, whichever stepper takes it. All that reads the state is collective. */
#pragma once

#include "time/pairing.h"
#include "time/tableau.h"

typedef struct {
  const Case *settings;
  double cfl;
  double crossing, stiffness; /* the largest rates of convection and of diffusion */
  double longest;             /* for the source, and for the length of the run */
  bool has_shocks;
} Limits;

/* What one evaluation of diffusion costs, over one of convection in as many cells. */
#define DIFFUSION_COST 1.6

typedef struct {
  const Tableau *tableau;
  double size;
  double cfl;
  int halvings; /* of a fixed step that is too long; they count as retries */
  double cost; /* per unit of time, in evaluations of convection; for implicit, of its best rival */
  double to_measure; /* a step whose error must be measured before this choice can stand; or 0 */
  bool is_held;      /* by its accuracy */
  double least;      /* for implicit: a step that is taken whatever its error */
} StepChoice;

/* From the last check, the boundary data, the viscous set and the troubled cells as they are. The
 * stiffness is found only if it counts, and then each cell's goes into `stiffness`. */
Limits find_limits(const CflCheck *check, Vec *stiffness);

static inline bool step_is_free(const Case *settings) { return isnan(settings->time.step); }

/* The inverse of the longest stable step. */
double rate_of(const Limits *limits, const Tableau *tableau);

/* The case's fixed step, or the longest that is stable and that the source allows. */
double stable_step(const Limits *limits, const Tableau *tableau);

/* Whether the speeds at the end of a step, by the last check and the boundary data as it is, are
 * too high for it. */
bool step_is_outrun(const CflCheck *check, const Pairing *pairing, const Tableau *tableau,
                    double size);

/* The case's fixed step, or the longest that convection allows after the last check. */
double usual_step(const CflCheck *check);

/* A span of time, which is infinite where nothing moves, cut to time.end. If the case has none,
 * the reference time stands for an infinite span. */
double span_within_run(const State *state, double span);

/* In case little moves at the start. */
static inline double longest_free_step(const Case *settings) {
  return step_is_free(settings) ? settings->time.end / 100 : HUGE_VAL;
}
