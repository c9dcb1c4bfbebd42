#include "base/pool.h"

#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

enum { ALIGNMENT = 64, HUGE_PAGE = 2 << 20 };

typedef struct PoolBlock {
  struct PoolBlock *next;
} PoolBlock;

/* A sweep over small pages misses the TLB too often. This is only a hint. */
static void prefer_huge_pages(char *start, size_t size) {
  const size_t skipped = (HUGE_PAGE - (uintptr_t)start % HUGE_PAGE) % HUGE_PAGE;
  if (size >= skipped + HUGE_PAGE)
    madvise(start + skipped, (size - skipped) / HUGE_PAGE * HUGE_PAGE, MADV_HUGEPAGE);
}

static void *take(Pool *pool, size_t count, size_t size, bool zeroed) {
  const size_t overhead = sizeof(PoolBlock) + ALIGNMENT;
  const bool fits = size == 0 || count <= (PTRDIFF_MAX - overhead) / size;
  const size_t bytes = count * size + overhead;
  PoolBlock *block = !fits ? NULL : zeroed ? calloc(1, bytes) : malloc(bytes);
  if (!block) {
    pool->exhausted = true;
    return NULL;
  }
  block->next = pool->blocks;
  pool->blocks = block;
  char *start = (char *)(block + 1);
  prefer_huge_pages(start, count * size);
  return start + (ALIGNMENT - (uintptr_t)start % ALIGNMENT) % ALIGNMENT;
}

void *pool_take(Pool *pool, size_t count, size_t size) { return take(pool, count, size, true); }

void *pool_reserve(Pool *pool, size_t count, size_t size) { return take(pool, count, size, false); }

char *pool_copy_text(Pool *pool, const char *text) { return pool_format(pool, "%s", text); }

char *pool_format(Pool *pool, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  const size_t size = (size_t)vsnprintf(NULL, 0, format, arguments) + 1;
  va_end(arguments);
  char *text = pool_take(pool, size, 1);
  if (!text) return NULL;
  va_start(arguments, format);
  vsnprintf(text, size, format, arguments);
  va_end(arguments);
  return text;
}

bool pool_check(const Pool *pool, Error *error) {
  return !pool->exhausted || fail(error, "out of memory; use fewer cells or a lower degree");
}

void pool_release(Pool *pool) {
  PoolBlock *block = pool->blocks;
  *pool = (Pool){0};
  while (block) {
    PoolBlock *next = block->next;
    free(block);
    block = next;
  }
}

void *pool_new_owner(size_t size, size_t pool_offset, Error *error) {
  Pool pool = {0};
  char *owner = pool_take(&pool, 1, size);
  if (!pool_check(&pool, error)) return NULL;
  memcpy(owner + pool_offset, &pool, sizeof pool);
  return owner;
}
