/* The convective part of the scheme, in two sweeps: the faces turn traces into fluxes, and the
 * cells turn fluxes into the next stage and its traces. */
#pragma once

#include "dg/boundary.h"
#include "limit/limiter.h"
#include "space/traces.h"

typedef struct {
  const State *state;
  const Boundaries *boundaries;
  Vec *traces;              /* the ghosts' are fetched, if all faces are swept */
  double step_size;         /* for Richtmyer's flux */
  Vec *flux, *face_state;   /* one of them may be NULL */
  const BatchList *batches; /* of faces; NULL for all */
} FaceSweep;

/* Collective if it sweeps all faces. */
void convective_fluxes(const FaceSweep *sweep);

/* With the rate r = s_h - div f̂, gives out = base + keep (u - base + step r). `out` may be u, and u
 * is the base if it is NULL. Without a base it gives out = keep step r. */
typedef struct {
  const State *state;
  const Vec *u, *flux;
  const Vec *source; /* or NULL */
  const Vec *base;
  double keep, step;
  Vec *out;
  Vec *traces;            /* of out, or NULL */
  const Limiter *limiter; /* keeps out positive; or NULL */
  /* On the viscous set, a further part of r, and another base; each may be NULL. */
  const ViscousSet *set;
  const Vec *viscous_rate, *viscous_base;
} CellSweep;

/* On all cell batches. */
Task update_task(const CellSweep *sweep);
