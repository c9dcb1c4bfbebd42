/* Working memory. An Arena is passed by value, and a function takes from its own copy. So what it
 * took is free again when it returns, and two arrays share memory only if their scopes do not meet.
 */
#pragma once

#include <assert.h>

#include "base/vec.h"

enum { MAX_REGIONS = 3 };

typedef struct {
  int count;
  struct {
    Vec *next;
    size_t left;
  } region[MAX_REGIONS];
} Arena;

/* Adds memory that is idle for as long as this copy lasts. It is used before the older regions. */
static inline void arena_add(Arena *arena, Vec *memory, size_t count) {
  assert(arena->count < MAX_REGIONS);
  arena->region[arena->count].next = memory;
  arena->region[arena->count++].left = count;
}

/* The contents are undefined. Whoever makes an arena gives it room for its deepest scope. */
static inline Vec *arena_take(Arena *arena, size_t count) {
  int k = arena->count - 1;
  while (k > 0 && arena->region[k].left < count) k--;
  assert(arena->region[k].left >= count);
  arena->region[k].left -= count;
  arena->region[k].next += count;
  return arena->region[k].next - count;
}
