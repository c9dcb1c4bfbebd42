/* The convective part of the scheme, in two sweeps: the faces turn traces into fluxes, and the
 * cells turn fluxes into the next stage and its traces. */
#pragma once

#include "dg/boundary.h"
#include "dg/kernel.h"

/* For the listed cell batches, or all if the list is NULL. */
void take_traces(const State *state, const BatchList *list, const Vec *u, Vec *traces);

typedef struct {
  const State *state;
  const Boundaries *boundaries;
  const Vec *traces;
  double step_size; /* for Richtmyer's flux */
  Vec *flux;
  Vec *face_state;          /* or NULL */
  const BatchList *batches; /* of faces; NULL for all */
} FaceSweep;

void convective_fluxes(const FaceSweep *sweep);

/* With the rate r = s_h - div f̂, gives out = base + keep (u - base + step r). `out` may be u.
 * Without a base it gives out = r. */
typedef struct {
  const State *state;
  const Vec *u, *flux;
  const Vec *source; /* or NULL */
  const Vec *base;
  double keep, step;
  Vec *out;
  Vec *traces; /* of out, or NULL */
} CellSweep;

void convective_update(const CellSweep *sweep);
