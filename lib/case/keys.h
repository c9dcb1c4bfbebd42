/* The keys that all equations have. A new key is a row in keys.c and a member of Case, or a row
 * among the keys of a system; and a row in docs/case.md. */
#pragma once

#include "case/case.h"
#include "case/key_table.h"

/* Fills a table with them. */
void key_table_start(KeyTable *table);
