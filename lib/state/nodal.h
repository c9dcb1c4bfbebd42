/* Pointwise work on arrays of nodal values, for the listed batches or, with NULL, for all. */
#pragma once

#include "state/kernel.h"

typedef struct {
  double weight;
  const Vec *values;
} Term;

enum { MOST_TERMS = 6 };

/* out = Σ weight × values; 0 if there are no terms. `out` may be one of them. */
typedef struct {
  const State *state;
  const BatchList *list;
  Vec *out;
  const Term *terms;
  int count;
} Combination;

Task combination_task(const Combination *combination);
void nodal_combine(const State *state, const BatchList *list, Vec *out, const Term *terms,
                   int count);

/* The same, with the terms written out. A task lasts to the end of the block that it is made in. */
#define TERMS(...)                                                                                 \
  (const Term[]){__VA_ARGS__}, (int)(sizeof((const Term[]){__VA_ARGS__}) / sizeof(Term))
#define COMBINING(state, list, out, ...)                                                           \
  combination_task(&(Combination){state, list, out, TERMS(__VA_ARGS__)})
#define CLEARING(state, list, out) combination_task(&(Combination){state, list, out, NULL, 0})
#define COMBINE(state, list, out, ...) nodal_combine(state, list, out, TERMS(__VA_ARGS__))

typedef struct {
  int process;
  Vec *values; /* [cell batch][node] */
} Capacity;

/* The diffused variables of u and, unless that is NULL, the capacity of one process. */
typedef struct {
  const State *state;
  const BatchList *list;
  const Vec *u;
  Vec *diffused;
  const Capacity *capacity;
} DiffusedSweep;

Task diffused_task(const DiffusedSweep *sweep);
