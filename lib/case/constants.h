/* The section [constants]: names for numbers, which every other number and formula may use. */
#pragma once

#include "case/entries.h"

/* Gives the table's scope, with the constants added. They may use each other, but not in a circle.
 * Their memory is that of the entries. */
bool constants_read(const Entries *entries, Scope *scope, Error *error);

bool constant_is_used(const Entries *entries, const char *name);

/* The first entry whose name starts with `prefix`, and which uses a constant of `own` that has
 * another value in `other`; or NULL. */
const char *constants_first_effect(const Entries *entries, const Scope *own, const Scope *other,
                                   const char *prefix);
