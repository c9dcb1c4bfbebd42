/* A hash table from numbers to indices, with room for a count that is known beforehand. */
#pragma once

#include <stdint.h>

#include "base/pool.h"

typedef struct {
  size_t mask;
  uint64_t *key;
  uint64_t *rest; /* the second half of each key; NULL unless the table is wide */
  int *value;     /* NONE in a free slot */
} Lookup;

bool lookup_create(Lookup *lookup, size_t most_keys, Pool *pool, Error *error);

/* The value of a key, to read or to set. It is NONE for a key that has not been set. */
int *lookup_slot(const Lookup *lookup, uint64_t key);

/* The same for keys of two numbers. */
bool lookup_create_wide(Lookup *lookup, size_t most_keys, Pool *pool, Error *error);
int *lookup_wide_slot(const Lookup *lookup, uint64_t key, uint64_t rest);

/* The value for up to four points, in whichever order. More than two need a wide table. */
int *lookup_points(const Lookup *lookup, const int *point, int count);
