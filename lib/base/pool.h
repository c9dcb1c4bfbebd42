/* Memory that is given back all at once. A constructor takes all its arrays from one pool and
 * then asks once whether it got them. A zeroed Pool is empty and ready. */
#pragma once

#include <stddef.h>

#include "base/error.h"

typedef struct {
  struct PoolBlock *blocks;
  bool exhausted;
} Pool;

/* Zeroed memory, aligned for a Vec; NULL if there is none. Untouched pages cost nothing. */
void *pool_take(Pool *pool, size_t count, size_t size);
#define POOL_TAKE(pool, type, count) ((type *)pool_take(pool, (size_t)(count), sizeof(type)))

/* The same without the zeros, which take long where a change of mesh uses memory again. */
void *pool_reserve(Pool *pool, size_t count, size_t size);
#define POOL_RESERVE(pool, type, count) ((type *)pool_reserve(pool, (size_t)(count), sizeof(type)))

char *pool_copy_text(Pool *pool, const char *text);
char *pool_format(Pool *pool, const char *format, ...)
    __attribute__((format(printf, 2, 3), nonnull));

/* False if any request has failed. */
bool pool_check(const Pool *pool, Error *error);

/* The pool may itself lie in memory that it gave out. */
void pool_release(Pool *pool);

/* A zeroed struct that lies in its own member `pool`, so that pool_release frees it too. */
void *pool_new_owner(size_t size, size_t pool_offset, Error *error);
#define POOL_NEW(type, error) ((type *)pool_new_owner(sizeof(type), offsetof(type, pool), error))
