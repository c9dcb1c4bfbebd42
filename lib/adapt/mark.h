/* Chooses the model of each cell for the next step, and the cells to refine and to coarsen.
 * Marking is collective. */
#pragma once

#include "adapt/spread.h"
#include "case/variation.h"
#include "time/cfl.h"

/* The phase that marking needs: the references and `fixed` do without indicators. */
static inline Phase marking_needs(const Case *settings) {
  const bool adapts = marking_adapts(settings->adapt.model) || settings->adapt.mesh != REFINE_NONE;
  return adapts ? PHASE_ESTIMATED : PHASE_SOLUTION;
}

/* adapt.tol, or its default for the equations and the rule. */
double marking_tol(const State *state);

typedef struct {
  State *state;
  Vec *score;         /* [process][cell batch] */
  double *candidates; /* room for as many values */
  CflCheck cfl;
  Spread spread;
  Variation data;
} Marker;

bool marker_create(Marker *marker, const Scheme *scheme, Pool *pool, Error *error);

/* Marks the model and, if the state has indicators, the mesh; it is then at PHASE_MARKED. */
void mark(const Marker *marker);

void mark_model(const Marker *marker);
void mark_mesh(const Marker *marker);

/* The part of mark_mesh for adapt.balances_mesh. The flags start as KEEP. */
void balance_mesh(const Marker *marker);

/* At the first estimate on or after each multiple of mesh_every, if the mesh adapts. */
bool mesh_marking_is_due(const State *state);

/* The steps for which a marking of the mesh must provide. */
static inline int mesh_halo_steps(const State *state) {
  return state->is_steady ? 0 : state->settings->adapt.mesh_every - 1;
}

/* Sets the spread's costs to the steps in which the fastest wave crosses each cell. */
void marker_cost_in_steps(const Marker *marker);
