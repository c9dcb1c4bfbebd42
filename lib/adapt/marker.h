/* What all rules work with that mark the model or the mesh. Marking is collective. */
#pragma once

#include "adapt/marks.h"
#include "adapt/spread.h"
#include "case/variation.h"
#include "estimate/indicators.h"
#include "time/cfl.h"

typedef struct {
  State *state;
  const Indicators *indicators;
  Marks *marks;
  Vec *score;         /* [process][cell batch] */
  double *candidates; /* room for as many values */
  CflCheck cfl;
  Spread spread;
  Variation data;
} Marker;

bool marker_create(Marker *marker, const Scheme *scheme, const Indicators *indicators, Marks *marks,
                   Pool *pool, Error *error);

/* The indicators of a cell batch, by Rate. */
static inline const Vec *marker_rates(const Marker *marker, int batch) {
  return &marker->indicators->rates[(size_t)batch * RATE_COUNT];
}

/* Checks the solution, and gives the step that is to be expected. */
double marker_step(const Marker *marker);

/* Sets the spread's costs to the steps in which the fastest wave crosses each cell. */
void marker_cost_in_steps(const Marker *marker);

/* The steps for which a marking of the mesh must provide. */
static inline double mesh_halo_steps(const State *state) {
  return state->is_steady ? 0 : mesh_interval(state) - 1 / state_stride(state);
}

/* The next estimate is due after so many steps. */
void schedule_estimate(const Marker *marker, double interval);

/* For a model that stays as it is, they follow one another ever more slowly, up to this. */
enum { LONGEST_INTERVAL = 128 };

/* Asks to join the family that starts at this cell. */
void flag_family(const Marker *marker, int first);

/* Asks for a level in the cells that the marker's last spread has reached: coarser ones are
 * refined, as far as adapt.levels allows, and those on it are kept. */
void flag_reached(const Marker *marker, int level);
