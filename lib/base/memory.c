#include "base/memory.h"

#include <malloc.h>
#include <math.h>
#include <stdio.h>
#include <sys/resource.h>

#include "base/cgroup.h"

enum {
  KIB = 1024,
  /* Less than the libraries take, and not worth the reading of a dozen files. */
  NEGLIGIBLE_BYTES = 16 << 20
};

/* 0 if it is unknown. */
static double own_bytes(const char *key) {
  return fmax(0, KIB * kernel_number("/proc/self", "status", key));
}

/* What has been freed but not given back to the system, and so can be taken again. */
static double idle_bytes(void) {
#if defined __GLIBC__ && (__GLIBC__ > 2 || __GLIBC_MINOR__ >= 33)
  return (double)mallinfo2().fordblks;
#else
  return 0;
#endif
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
  const double reserved = need.includes_held ? own_bytes("VmData:") : idle_bytes();
  const double share = 1.0 / (1 + need.others);
  const Supply supplies[] = {
      {"ulimit -v leaves", need.reserved, reserved + left_by_ulimit(RLIMIT_AS, "VmSize:")},
      {"ulimit -d leaves", need.reserved, reserved + left_by_ulimit(RLIMIT_DATA, "VmData:")},
      {"the job's control group leaves", need.touched,
       touched + share * cgroup_memory_left(OWN_GROUPS)},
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
