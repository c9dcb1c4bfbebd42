/* The batches that diffusion touches: those with a viscous cell, with a neighbour of one, or with
 * a face of one. All viscous work is confined to them. */
#pragma once

#include "space/kernel.h"

typedef struct {
  const State *state;
  BatchList cells, faces;
  LaneSet *touched;   /* by cell batch: the cells that diffusion can change */
  bool anywhere;      /* some rank has such a cell */
  bool exceeds_cache; /* so that asking for data early gains more than it costs */
  Halo *halo;         /* of the shared faces that are viscous */
  /* By process. */
  Vec *model[MAX_PROCESSES];     /* ε̂/ε, by cell batch */
  Vec *penalty[MAX_PROCESSES];   /* by face batch: over h, it multiplies the jump; 0 if simple */
  Vec *stiffness[MAX_PROCESSES]; /* by cell batch: about the largest eigenvalue of -div σ̂ there */
  Vec *scratch;
} ViscousSet;

/* Starts with no batches. */
bool viscous_set_create(ViscousSet *set, const State *state, Pool *pool, Error *error);

/* Whether the set is for this model, which is given by process; and makes it so. Both are
 * collective. */
bool viscous_set_is_for(const ViscousSet *set, Vec *const model[MAX_PROCESSES]);
void viscous_set_select(ViscousSet *set, Vec *const model[MAX_PROCESSES]);
