/* The totals and the extremes of a solution, in one pass. */
#pragma once

#include "state/kernel.h"

enum { TOTAL_SIZE = MAX_FIELDS, TOTAL_VISCOUS_SIZE, AGGREGATE_SUMS }; /* after the fields */

typedef struct {
  double sum[AGGREGATE_SUMS];
  Fields mean;                       /* in all lanes */
  double extreme[2][MAX_QUANTITIES]; /* the largest of each quantity's negative, and of itself */
} Aggregates;

/* Collective. */
Aggregates aggregate_solution(const State *state);

/* The arguments of the kernel, which adds to what they point to and so runs on one thread. */
typedef struct {
  const State *state;
  Sum *sum;
  Vec *least, *most; /* by quantity, for those that have their extremes in the summary */
  Vec *largest;      /* by field: the largest size of a cell's total */
} AggregateSweep;

/* A fluid's least density or depth over its greatest; 1 for other equations. Collective. */
double thinnest_share(const State *state);
