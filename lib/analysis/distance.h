/* How far two solutions are apart, in the scales of the flow and not in those of sound. All of this
 * is collective. */
#pragma once

#include "analysis/forces.h"

/* A solution that is nearer to a steady state is taken for one: a thousandth, unless the user's own
 * tolerance on the residual is looser. */
static inline double steady_distance(double tolerance) { return fmax(1e-3, tolerance); }

/* Root mean squares of the diffused variables, such as ρ, v and T, by declared field. */
typedef struct {
  double variation[MAX_FIELDS]; /* about the mean over the domain */
  double change[MAX_FIELDS];    /* from the other solution, less its rounding error */
  Fields mean;                  /* of the conserved fields */
  double speed; /* of a fluid; of other equations, that of the middle of their waves */
} FlowScales;

/* Of state->u. */
FlowScales flow_scales(const State *state, const Vec *other);

/* The largest change over its variation. */
double field_distance(const State *state, const FlowScales *scales);

/* The time in which the flow, or diffusion, crosses the domain; infinite if neither does. */
double flow_time(const State *state, const FlowScales *scales);

/* On output.forces, less that of the mean pressure. It does not change the state. */
bool flow_load(State *state, const FlowScales *scales, Load *load, Error *error);

/* The largest relative change of a component, from another force to that load's. */
double force_distance(const State *state, const FlowScales *scales, Load load, Point other);
