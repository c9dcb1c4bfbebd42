/* The text files in which Linux reports, under /proc and /sys. */
#pragma once

/* The numbers on the first line that starts with `key`, counted from 0. NaN if there is none, as
 * with a limit of "max". */
double kernel_number_at(const char *folder, const char *name, const char *key, int index);

static inline double kernel_number(const char *folder, const char *name, const char *key) {
  return kernel_number_at(folder, name, key, 0);
}
