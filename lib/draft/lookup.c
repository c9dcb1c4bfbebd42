#include "draft/lookup.h"

#include "mesh/mesh.h"

bool lookup_create(Lookup *lookup, size_t most_keys, Pool *pool, Error *error) {
  size_t slots = 1;
  while (slots <= most_keys + most_keys / 2) slots *= 2;
  *lookup = (Lookup){.mask = slots - 1,
                     .key = POOL_TAKE(pool, uint64_t, slots),
                     .value = POOL_TAKE(pool, int, slots)};
  if (!pool_check(pool, error)) return false;
  for (size_t slot = 0; slot < slots; slot++) lookup->value[slot] = NONE;
  return true;
}

bool lookup_create_wide(Lookup *lookup, size_t most_keys, Pool *pool, Error *error) {
  if (!lookup_create(lookup, most_keys, pool, error)) return false;
  lookup->rest = POOL_TAKE(pool, uint64_t, lookup->mask + 1);
  return pool_check(pool, error);
}

int *lookup_wide_slot(const Lookup *lookup, uint64_t key, uint64_t rest) {
  static const uint64_t GOLDEN = 0x9E3779B97F4A7C15U; /* 2^64 over the golden ratio */
  const uint64_t mixed = (key + (rest ^ rest >> 32) * GOLDEN) * GOLDEN;
  size_t slot = ((mixed ^ mixed >> 32) * GOLDEN >> 32) & lookup->mask;
  while (lookup->value[slot] != NONE &&
         (lookup->key[slot] != key || (lookup->rest && lookup->rest[slot] != rest)))
    slot = (slot + 1) & lookup->mask;
  lookup->key[slot] = key;
  if (lookup->rest) lookup->rest[slot] = rest;
  return &lookup->value[slot];
}

int *lookup_slot(const Lookup *lookup, uint64_t key) { return lookup_wide_slot(lookup, key, 0); }

int *lookup_points(const Lookup *lookup, const int *point, int count) {
  uint64_t sorted[MAX_PARTS] = {0}; /* counted from 1, so that 0 is no point */
  for (int k = 0; k < count; k++) {
    const uint64_t own = (uint64_t)point[k] + 1;
    int place = k;
    for (; place > 0 && sorted[place - 1] > own; place--) sorted[place] = sorted[place - 1];
    sorted[place] = own;
  }
  return lookup_wide_slot(lookup, sorted[0] << 32 | sorted[1], sorted[2] << 32 | sorted[3]);
}
