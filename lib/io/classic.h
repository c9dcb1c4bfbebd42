/* The length of a file in NetCDF's classic formats (CDF-1, 2 and 5). The library has no way to ask
 * for it, and reads a file that is cut short as if it went on with zeros. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

/* Whether the bytes, which start with a classic signature, hold a sound header and all the data
 * that it announces. */
bool classic_is_whole(const char *bytes, size_t size);
