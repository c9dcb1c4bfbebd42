/* Absorbing layers along open boundaries: a source that draws the pressure at the rate σ towards
 * that of the nearest point of the boundary. It leaves the velocity alone, since to brake a vortex
 * makes sound. σ rises from 0 with the square of the depth into the layer. */
#pragma once

#include "state/kernel.h"

typedef struct {
  const State *state;
  struct SpongeNode *node; /* those in a layer */
  size_t count;
  Vec *rate;      /* σ, by [cell batch][node]; NULL if the case has no sponge */
  Vec *target;    /* the pressure, likewise */
  double largest; /* σ on all ranks */
  double time;    /* of the rates and the targets; NaN at first */
} Sponge;

bool case_has_sponge(const Case *settings);

bool sponge_create(Sponge *sponge, const State *state, Pool *pool, Error *error);

/* Evaluates the data, as far as it differs from that of the last call. Collective. */
bool sponge_set_time(Sponge *sponge, double time, Error *error);

/* Adds the sponge's source at a node. */
void add_sponge(const Sponge *sponge, int batch, int node, Fields u, Fields *source);
