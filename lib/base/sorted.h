/* Lists of structs in the order of their first member, a double: the key. */
#pragma once

#include <stdlib.h>

static inline int compare_keys(const void *a, const void *b) {
  const double left = *(const double *)a, right = *(const double *)b;
  return (left > right) - (left < right);
}

/* The place of the first item whose key is not below this one; or their count. */
static inline int first_from_key(const void *items, int count, size_t size, double key) {
  int first = 0;
  for (int end = count; first < end;) {
    const int middle = first + (end - first) / 2;
    if (compare_keys((const char *)items + middle * size, &key) < 0)
      first = middle + 1;
    else
      end = middle;
  }
  return first;
}
