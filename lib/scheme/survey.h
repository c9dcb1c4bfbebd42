/* What a fluid's solution and its boundary data range over. All of this is collective. */
#pragma once

#include "dg/boundary.h"

/* A range is empty where nothing gives its quantity. */
typedef struct {
  Range speed, velocity[MAX_DIM], pressure;
  Range warmth;             /* the temperature, if the fluid conducts heat */
  Range sound, diffusivity; /* the rest is known only of a solution */
  Range gravity;            /* the acceleration by the equations' own source */
} Survey;

/* Of the means of the cells of state->u. */
Survey survey_solution(const State *state);

/* Of what the boundaries hold, at their time. */
Survey survey_boundaries(const Boundaries *boundaries);

/* Adds the state of a point, as far as a boundary holds it. Not collective. */
void survey_boundary_state(const Physics *physics, const Condition *condition, Fields data,
                           Survey *survey);

Survey empty_survey(void);

/* 0 for an empty range. The second is of a positive quantity. */
static inline double width_or_zero(Range range) { return fmax(range.high - range.low, 0); }
static inline double relative_width(Range range) {
  return range.high > range.low ? 1 - range.low / range.high : 0;
}

/* The speed that gravity gives in the domain before the fluid has settled under its weight, or
 * that the pressures on the boundaries drive; whichever is higher. */
double driven_speed(const State *state, const Survey *inside, const Survey *given);
