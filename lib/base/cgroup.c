#include "base/cgroup.h"

#include <limits.h>
#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The numbers of a line are counted from 0. */
static double number_at(const char *folder, const char *name, const char *key, int index) {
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

double kernel_number(const char *folder, const char *name, const char *key) {
  return number_at(folder, name, key, 0);
}

/* What the group in a folder allows; NaN if it sets no limit. */
typedef double Allowance(const char *folder, int version);

/* Batch systems set the limit on the job, some groups above that of the process. A container may
 * see its own group as the root, and lack the folders below. */
static double least_in_ancestry(const char *root, char *group, int version, Allowance *allowance) {
  double least = HUGE_VAL;
  for (char *end = group + strlen(group); end; end = strrchr(group, '/')) {
    *end = '\0';
    char folder[PATH_MAX + LINE_MAX];
    snprintf(folder, sizeof folder, "%s%s", root, group);
    least = fmin(least, allowance(folder, version));
  }
  return least;
}

static bool lists(char *controllers, const char *controller) {
  while (controllers)
    if (strcmp(strsep(&controllers, ","), controller) == 0) return true;
  return false;
}

/* Version 1 has a hierarchy for each controller, or for a few such as "cpu,cpuacct", with a link by
 * each name. Version 2 has one for all, which names none. */
static double least_allowed(Groups groups, const char *controller, Allowance *allowance) {
  double least = HUGE_VAL;
  FILE *file = fopen(groups.membership, "re");
  if (!file) return least;
  char own_root[PATH_MAX];
  snprintf(own_root, sizeof own_root, "%s/%s", groups.hierarchies, controller);
  for (char line[LINE_MAX]; fgets(line, sizeof line, file);) {
    char *rest = line; /* NUMBER:CONTROLLERS:GROUP */
    strsep(&rest, ":");
    char *controllers = strsep(&rest, ":"), *group = strsep(&rest, "\n");
    if (!group) continue;
    if (!*controllers)
      least = fmin(least, least_in_ancestry(groups.hierarchies, group, 2, allowance));
    else if (lists(controllers, controller))
      least = fmin(least, least_in_ancestry(own_root, group, 1, allowance));
  }
  fclose(file);
  return least;
}

/* The usage includes cached files, which the kernel drops before it kills. */
static double memory_left(const char *folder, int version) {
  const bool is_old = version == 1;
  const double cache =
      kernel_number(folder, "memory.stat", is_old ? "total_active_file " : "active_file ") +
      kernel_number(folder, "memory.stat", is_old ? "total_inactive_file " : "inactive_file ");
  const double limit = kernel_number(folder, is_old ? "memory.limit_in_bytes" : "memory.max", "");
  const double usage =
      kernel_number(folder, is_old ? "memory.usage_in_bytes" : "memory.current", "");
  return limit - fmax(0, usage - fmax(0, cache));
}

double cgroup_memory_left(Groups groups) { return least_allowed(groups, "memory", memory_left); }

/* A quota is the processor time that a group may use in each period; -1 or "max" if any. */
static double cores_allowed(const char *folder, int version) {
  const double quota = kernel_number(folder, version == 1 ? "cpu.cfs_quota_us" : "cpu.max", "");
  if (!(quota > 0)) return NAN;
  return quota / (version == 1 ? kernel_number(folder, "cpu.cfs_period_us", "")
                               : number_at(folder, "cpu.max", "", 1));
}

double cgroup_cores(Groups groups) { return least_allowed(groups, "cpu", cores_allowed); }
