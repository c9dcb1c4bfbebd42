/* Pointwise work on arrays of nodal values, for the listed batches or, with NULL, for all. */
#pragma once

#include "dg/kernel.h"

typedef struct {
  double weight;
  const Vec *values;
} Term;

/* out = Σ weight × values; 0 if there are no terms. `out` may be one of them. */
void nodal_combine(const State *state, const BatchList *list, Vec *out, const Term *terms,
                   int count);
#define COMBINE(state, list, out, ...)                                                             \
  nodal_combine(state, list, out, (const Term[]){__VA_ARGS__},                                     \
                (int)(sizeof((const Term[]){__VA_ARGS__}) / sizeof(Term)))

typedef struct {
  int process;
  Vec *values; /* [cell batch][node] */
} Capacity;

/* The diffused variables of u and, unless that is NULL, the capacity of one process. */
void nodal_diffused(const State *state, const BatchList *list, const Vec *u, Vec *diffused,
                    const Capacity *capacity);
