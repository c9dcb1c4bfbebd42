#include "base/memory.h"

#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>

enum {
  KIB = 1024,
  /* Less than the libraries take, and not worth the reading of a dozen files. */
  NEGLIGIBLE_BYTES = 16 << 20
};

/* The number after the first line's start that equals `key`, in one of the kernel's files. NaN if
 * there is none, as with a limit of "max". */
static double kernel_number(const char *folder, const char *name, const char *key) {
  char path[2 * PATH_MAX], line[LINE_MAX];
  snprintf(path, sizeof path, "%s/%s", folder, name);
  FILE *file = fopen(path, "re");
  if (!file) return NAN;
  bool found = false;
  while (!found && fgets(line, sizeof line, file)) found = strncmp(line, key, strlen(key)) == 0;
  fclose(file);
  if (!found) return NAN;
  char *start = line + strlen(key), *end = NULL;
  const double number = (double)strtoull(start, &end, 10);
  return end > start ? number : (double)NAN;
}

/* 0 if it is unknown. */
static double own_bytes(const char *key) {
  return fmax(0, KIB * kernel_number("/proc/self", "status", key));
}

/* The two versions of control groups differ in their names. */
typedef struct {
  const char *controller, *limit, *usage, *active_cache, *inactive_cache;
} Hierarchy;

static const Hierarchy HIERARCHIES[] = {
    {"", "memory.max", "memory.current", "active_file ", "inactive_file "},
    {"memory", "memory.limit_in_bytes", "memory.usage_in_bytes", "total_active_file ",
     "total_inactive_file "}};

/* The usage includes cached files, which the kernel drops before it kills. NaN with no limit. */
static double left_in_group(const Hierarchy *hierarchy, const char *folder) {
  const double cache = kernel_number(folder, "memory.stat", hierarchy->active_cache) +
                       kernel_number(folder, "memory.stat", hierarchy->inactive_cache);
  return kernel_number(folder, hierarchy->limit, "") -
         fmax(0, kernel_number(folder, hierarchy->usage, "") - fmax(0, cache));
}

/* Batch systems set the limit on the job, some groups above that of the process. */
static double left_in_ancestry(const Hierarchy *hierarchy, const char *hierarchies, char *group) {
  double left = HUGE_VAL;
  for (char *end = group + strlen(group); end; end = strrchr(group, '/')) {
    *end = '\0';
    char folder[PATH_MAX];
    snprintf(folder, sizeof folder, "%s/%s%s", hierarchies, hierarchy->controller, group);
    left = fmin(left, left_in_group(hierarchy, folder));
  }
  return left;
}

double memory_left_in_groups(const char *membership, const char *hierarchies) {
  double left = HUGE_VAL;
  FILE *file = fopen(membership, "re");
  if (!file) return left;
  for (char line[LINE_MAX]; fgets(line, sizeof line, file);) {
    char *rest = line; /* NUMBER:CONTROLLER:GROUP */
    strsep(&rest, ":");
    const char *controller = strsep(&rest, ":");
    char *group = strsep(&rest, "\n");
    for (size_t k = 0; group && k < sizeof HIERARCHIES / sizeof *HIERARCHIES; k++)
      if (strcmp(controller, HIERARCHIES[k].controller) == 0)
        left = fmin(left, left_in_ancestry(&HIERARCHIES[k], hierarchies, group));
  }
  fclose(file);
  return left;
}

static double left_by_ulimit(int resource, const char *usage) {
  struct rlimit limit;
  if (getrlimit(resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) return HUGE_VAL;
  return (double)limit.rlim_cur - own_bytes(usage);
}

typedef struct {
  char text[32];
} SizeText;

static SizeText size_text(double bytes) {
  static const char *const unit[] = {"MB", "GB", "TB", "PB"};
  static const double MEGABYTE = 1e6, STEP = 1000, ROUNDS_UP = 999.5;
  double size = fmax(0, bytes) / MEGABYTE;
  size_t k = 0;
  for (; size >= ROUNDS_UP && k + 1 < sizeof unit / sizeof *unit; k++) size /= STEP;
  SizeText text;
  snprintf(text.text, sizeof text.text, "%.3g %s", size, unit[k]);
  return text;
}

typedef struct {
  const char *giver;
  double needed, left;
} Supply;

bool memory_check(Need need, const char *what, const char *remedy, Error *error) {
  if (fmax(need.touched, need.reserved) < NEGLIGIBLE_BYTES) return true;
  const double touched = need.includes_held ? own_bytes("RssAnon:") : 0;
  const double reserved = need.includes_held ? own_bytes("VmData:") : 0;
  const double share = 1.0 / (1 + need.others);
  const Supply supplies[] = {
      {"ulimit -v leaves", need.reserved, reserved + left_by_ulimit(RLIMIT_AS, "VmSize:")},
      {"ulimit -d leaves", need.reserved, reserved + left_by_ulimit(RLIMIT_DATA, "VmData:")},
      {"the job's control group leaves", need.touched,
       touched + share * memory_left_in_groups("/proc/self/cgroup", "/sys/fs/cgroup")},
      {"the machine has", need.touched,
       touched + share * KIB * kernel_number("/proc", "meminfo", "MemAvailable:")}};
  const Supply *shortest = NULL;
  for (size_t k = 0; k < sizeof supplies / sizeof *supplies; k++)
    if (supplies[k].needed > fmax(0, supplies[k].left) && !isnan(supplies[k].left) &&
        (!shortest || supplies[k].left < shortest->left))
      shortest = &supplies[k];
  return !shortest || refuse(error, "%s would need about %s of memory, and %s %s; %s", what,
                             size_text(shortest->needed).text, shortest->giver,
                             size_text(shortest->left).text, remedy);
}
