#include "meshgen/lookup.h"

#include "mesh/mesh.h"

bool lookup_create(Lookup *lookup, size_t most_keys, Pool *pool, Error *error) {
  size_t slots = 1;
  while (slots <= most_keys + most_keys / 2) slots *= 2;
  *lookup = (Lookup){slots - 1, POOL_TAKE(pool, uint64_t, slots), POOL_TAKE(pool, int, slots)};
  if (!pool_check(pool, error)) return false;
  for (size_t slot = 0; slot < slots; slot++) lookup->value[slot] = NONE;
  return true;
}

int *lookup_slot(const Lookup *lookup, uint64_t key) {
  static const uint64_t GOLDEN = 0x9E3779B97F4A7C15U; /* 2^64 over the golden ratio */
  const uint64_t mixed = key * GOLDEN;
  size_t slot = ((mixed ^ mixed >> 32) * GOLDEN >> 32) & lookup->mask;
  while (lookup->value[slot] != NONE && lookup->key[slot] != key) slot = (slot + 1) & lookup->mask;
  lookup->key[slot] = key;
  return &lookup->value[slot];
}
