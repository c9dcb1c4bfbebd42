#include "base/cgroup.h"

#include <limits.h>
#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>

#include "base/kernel_file.h"

/* What the group in a folder allows; NaN if it sets no limit. */
typedef double Allowance(const char *folder);

/* Batch systems set the limit on the job, some groups above that of the process. A container may
 * see its own group as the root, and lack the folders below. */
static double least_in_ancestry(const char *root, char *group, Allowance *allowance) {
  double least = HUGE_VAL;
  for (char *end = group + strlen(group); end; end = strrchr(group, '/')) {
    *end = '\0';
    char folder[PATH_MAX + LINE_MAX];
    snprintf(folder, sizeof folder, "%s%s", root, group);
    least = fmin(least, allowance(folder));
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
static double least_allowed(Groups groups, const char *controller, Allowance *in_version_1,
                            Allowance *in_version_2) {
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
      least = fmin(least, least_in_ancestry(groups.hierarchies, group, in_version_2));
    else if (lists(controllers, controller))
      least = fmin(least, least_in_ancestry(own_root, group, in_version_1));
  }
  fclose(file);
  return least;
}

typedef struct {
  const char *limit, *usage, *active_cache, *inactive_cache;
} MemoryNames;

/* The usage includes cached files, which the kernel drops before it kills. */
static double memory_left(const char *folder, MemoryNames names) {
  const double cache = kernel_number(folder, "memory.stat", names.active_cache) +
                       kernel_number(folder, "memory.stat", names.inactive_cache);
  return kernel_number(folder, names.limit, "") -
         fmax(0, kernel_number(folder, names.usage, "") - fmax(0, cache));
}

static double memory_in_version_1(const char *folder) {
  return memory_left(folder, (MemoryNames){.limit = "memory.limit_in_bytes",
                                           .usage = "memory.usage_in_bytes",
                                           .active_cache = "total_active_file ",
                                           .inactive_cache = "total_inactive_file "});
}

static double memory_in_version_2(const char *folder) {
  return memory_left(folder, (MemoryNames){.limit = "memory.max",
                                           .usage = "memory.current",
                                           .active_cache = "active_file ",
                                           .inactive_cache = "inactive_file "});
}

double cgroup_memory_left(Groups groups) {
  return least_allowed(groups, "memory", memory_in_version_1, memory_in_version_2);
}

/* A quota is the processor time that a group may use in each period; -1 or "max" if any. */
static double cores_in_version_1(const char *folder) {
  const double quota = kernel_number(folder, "cpu.cfs_quota_us", "");
  return quota > 0 ? quota / kernel_number(folder, "cpu.cfs_period_us", "") : (double)NAN;
}

static double cores_in_version_2(const char *folder) {
  const double quota = kernel_number(folder, "cpu.max", "");
  return quota > 0 ? quota / kernel_number_at(folder, "cpu.max", "", 1) : (double)NAN;
}

double cgroup_cores(Groups groups) {
  return least_allowed(groups, "cpu", cores_in_version_1, cores_in_version_2);
}
