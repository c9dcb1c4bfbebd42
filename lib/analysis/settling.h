/* How far a run in time has still to go to a steady state: its rate of change, in the flow's own
 * scales, over the rate at which that decays. The rate is the net one between two samples, so that
 * sound and the flicker of a shock count by their amplitudes. */
#pragma once

#include "adapt/marks.h"

/* A sample is taken once the run's age has grown by this share. */
#define SAMPLE_SPACING 0.2

/* The last sample. */
typedef struct {
  double elapsed; /* since the start; 0 before the first */
  double rate, distance;
  double variation[MAX_FIELDS]; /* by declared field: the largest so far */
  double force[MAX_DIM];
  Vec *u; /* NULL without time.steady */
} Settling;

/* After each step. Collective. */
bool sample_settling(Settling *last, State *state, const Marks *marks, Error *error);

/* By the last sample. */
bool still_drifts(const Settling *last, const State *state);

/* A sample of the present solution says that it has. */
bool has_settled(const Settling *last, const State *state);
