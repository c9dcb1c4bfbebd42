#include "base/kernel_file.h"

#include <limits.h>
#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

double kernel_number_at(const char *folder, const char *name, const char *key, int index) {
  char path[2 * PATH_MAX], line[LINE_MAX];
  snprintf(path, sizeof path, "%s/%s", folder, name);
  FILE *file = fopen(path, "re");
  if (!file) return NAN;
  bool found = false;
  while (!found && fgets(line, sizeof line, file)) found = strncmp(line, key, strlen(key)) == 0;
  fclose(file);
  if (!found) return NAN;
  char *end = line + strlen(key);
  double number = NAN;
  for (int k = 0; k <= index; k++) {
    const char *start = end;
    number = (double)strtoll(start, &end, 10);
    if (end == start) return NAN;
  }
  return number;
}
