/* The section [constants]: names for numbers, which every other number and formula may use. */
#pragma once

#include "case/entries.h"

enum { MAX_CONSTANTS = 500 };

/* Refuses a name that no formula could use, and one more than there is room for. */
bool constant_check_name(const char *name, int count, Error *error);

/* Gives the table's scope, with the constants added. They may use each other, but not in a circle.
 * Their memory is that of the entries. */
bool constants_read(const Entries *entries, const KeyTable *keys, Scope *scope, Error *error);

bool constant_is_used(const Entries *entries, const char *name);

/* The first entry whose name starts with `prefix`, and which uses a constant of `own` that has
 * another value in `other`; or NULL. */
const char *constants_first_effect(const Entries *entries, const Scope *own, const Scope *other,
                                   const char *prefix);
