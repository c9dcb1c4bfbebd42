/* From the text of a key's value to its member. */
#pragma once

#include "base/pool.h"
#include "case/keys.h"

/* Fills the key's member of `record`, which is a Case or a BoundaryKeys. `text` is in standard form
 * and outlives the record; if it is NULL, the member is marked as not given. The caller adds the
 * place to the message. */
bool value_read(const Key *key, const char *text, void *record, Pool *pool, Error *error);

/* Frees what the member holds outside the pool. A zeroed member holds nothing. */
void value_release(const Key *key, const void *record);

/* The numbers or choices that a key allows, such as "> 0 and <= 1"; empty if it allows all. */
typedef struct {
  char text[128];
} RangeText;

RangeText range_text(const Key *key);
