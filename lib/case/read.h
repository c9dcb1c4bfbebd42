/* From the bytes of a case file to a Case. */
#pragma once

#include "case/keys.h"

/* Adds the keys that systems of equations bring. With a name, it adds that system's own and its
 * quantities, or refuses the name; with NULL, those of all systems. */
typedef bool SystemKeys(KeyTable *table, const char *equations, Error *error);

/* Reads a case from the bytes of a case file. `origin` is its path: it names the file in messages,
 * and a relative mesh.file starts from its folder. No file is opened. */
Case *case_parse(const char *bytes, size_t size, const char *origin, Overrides overrides,
                 SystemKeys *system_keys, Error *error);
