/* The batches that diffusion touches: those with a viscous cell, with a neighbour of one, or with
 * a face of one. All viscous work is confined to them. */
#pragma once

#include "dg/kernel.h"

typedef struct {
  const State *state;
  BatchList cells, faces;
  bool *has_cells; /* by cell batch: it is in the list */
  /* By process. */
  Vec *model[MAX_PROCESSES];     /* ε̂/ε, by cell batch */
  Vec *penalty[MAX_PROCESSES];   /* by face batch: over h, it multiplies the jump; 0 if simple */
  Vec *stiffness[MAX_PROCESSES]; /* by cell batch: about the largest eigenvalue of -div σ̂ there */
  Vec *scratch;
} ViscousSet;

/* Starts with no batches. */
bool viscous_set_create(ViscousSet *set, const State *state, Pool *pool, Error *error);

/* Whether diffusion can change a cell. */
static inline bool viscous_set_touches(const ViscousSet *set, int cell) {
  const int last = set->state->physics.process_count - 1;
  return cell_entry(set->stiffness[0], 1, cell, 0) + cell_entry(set->stiffness[last], 1, cell, 0) >
         0;
}

/* Follows a model, given by process. Returns whether the set is for another model than before. */
bool viscous_set_select(ViscousSet *set, Vec *const model[MAX_PROCESSES]);
