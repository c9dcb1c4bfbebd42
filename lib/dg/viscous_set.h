/* The batches that diffusion touches: those with a viscous cell, with a neighbour of one, or with
 * a face of one. All viscous work is confined to them. */
#pragma once

#include "state/kernel.h"

typedef struct {
  const State *state;
  BatchList cells, faces;
  int *items_before;  /* by cell batch and one more: how many of `cells` come before it */
  LaneSet *touched;   /* by cell batch: the cells that diffusion can change */
  bool anywhere;      /* some rank has such a cell */
  bool exceeds_cache; /* so that asking for data early gains more than it costs */
  Ghosts *ghosts;     /* of the shared faces that are viscous */
  /* By process. */
  Vec *model[MAX_PROCESSES];   /* ε̂/ε, by cell batch */
  Vec *penalty[MAX_PROCESSES]; /* by face batch: over h, it multiplies the jump; 0 if simple */
  /* By cell batch: no eigenvalue of -div σ̂ is above the largest of these. */
  Vec *stiffness[MAX_PROCESSES];
  Vec *unit_stiffness[MAX_PROCESSES]; /* the same for a penalty of 1; see dg/stiffness.h */
  /* If the coefficients depend on the state: the factor on them at each node, and its largest value
   * in each cell. Else NULL. */
  Vec *factor, *largest_factor;
  Vec *change;  /* likewise: by item of `cells`, how much the factor last changed */
  Vec *by_side; /* working memory of its own */
} ViscousSet;

/* For n nodes along a line: the paper's 10 at degree 1, and growing with the constant of the trace
 * inequality. */
static inline double penalty_constant(int n) { return 2.5 * n * n; }

/* The largest rate of diffusion in the cells of a batch, if they have the capacity of this state.
 */
static inline Vec viscous_rates(const ViscousSet *set, int batch, Fields u) {
  const Physics *physics = &set->state->physics;
  Vec rate = vec_of(0);
  for (int p = 0; p < physics->process_count; p++)
    rate =
        vec_max(rate, set->stiffness[p][batch] /
                          physics->equations->process_state(physics, physics->dim, u, p).capacity);
  return rate;
}

/* Starts with no batches. */
bool viscous_set_create(ViscousSet *set, const State *state, Pool *pool, Error *error);

/* Whether the set is for this model, which is given by process; and makes it so. Both are
 * collective. */
bool viscous_set_is_for(const ViscousSet *set, Vec *const model[MAX_PROCESSES]);
void viscous_set_select(ViscousSet *set, Vec *const model[MAX_PROCESSES]);

/* If the coefficients depend on the state, makes the factor, the penalties and the stiffness those
 * of these diffused variables. Returns the largest relative change of the factor. Collective. */
double viscous_set_weigh(const ViscousSet *set, const Vec *diffused);
