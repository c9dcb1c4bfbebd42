/* From the text of a key's value to its member. */
#pragma once

#include "base/pool.h"
#include "case/keys.h"

/* Fills a member of the key's type. `text` is in standard form and outlives the member; if it is
 * NULL, the member is marked as not given. The caller adds the place to the message. */
bool value_read(const Key *key, const Scope *scope, const char *text, void *member, Pool *pool,
                Error *error);

/* The numbers or choices that a key allows, such as "> 0 and <= 1"; empty if it allows all. */
typedef struct {
  char text[128];
} RangeText;

RangeText range_text(const Key *key);
