/* A hash table from numbers to indices, with room for a count that is known beforehand. */
#pragma once

#include <stdint.h>

#include "base/pool.h"

typedef struct {
  size_t mask;
  uint64_t *key;
  int *value; /* NONE in a free slot */
} Lookup;

bool lookup_create(Lookup *lookup, size_t most_keys, Pool *pool, Error *error);

/* The value of a key, to read or to set. It is NONE for a key that has not been set. */
int *lookup_slot(const Lookup *lookup, uint64_t key);

/* The key of an edge, in whichever direction. */
static inline uint64_t edge_key(int a, int b) {
  return a < b ? (uint64_t)a << 32 | (uint64_t)b : (uint64_t)b << 32 | (uint64_t)a;
}
