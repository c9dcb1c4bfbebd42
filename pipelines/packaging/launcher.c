/* Stands in for each tool of a portable build. PREFIX/bin/NAME becomes the program
 * PREFIX/libexec/dyma/LEVEL/NAME, in the same process, so signals and mpirun see no difference. */
#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/platform/x86.h>
#include <unistd.h>

#include "base/error.h"

typedef enum { LEVEL_SSE2, LEVEL_AVX2, LEVEL_AVX512, LEVEL_COUNT } Level;

static const char *const LEVEL_NAMES[LEVEL_COUNT] = {"sse2", "avx2", "avx512"};

#define HAS(feature) CPU_FEATURE_ACTIVE(feature)

/* The features that the x86-64 ABI lists for its levels v2 to v4. The C library also knows whether
 * the kernel saves the wide registers. */
static Level highest_level(void) {
  const bool v2 = HAS(CMPXCHG16B) && HAS(LAHF64_SAHF64) && HAS(POPCNT) && HAS(SSE3) && HAS(SSSE3) &&
                  HAS(SSE4_1) && HAS(SSE4_2);
  const bool v3 = v2 && HAS(AVX) && HAS(AVX2) && HAS(BMI1) && HAS(BMI2) && HAS(F16C) && HAS(FMA) &&
                  HAS(LZCNT) && HAS(MOVBE);
  const bool v4 =
      v3 && HAS(AVX512F) && HAS(AVX512BW) && HAS(AVX512CD) && HAS(AVX512DQ) && HAS(AVX512VL);
  if (v4) return LEVEL_AVX512;
  return v3 ? LEVEL_AVX2 : LEVEL_SSE2;
}

/* LEVEL_COUNT for an unknown name. */
static Level level_named(const char *name) {
  Level level = LEVEL_SSE2;
  while (level < LEVEL_COUNT && strcasecmp(name, LEVEL_NAMES[level]) != 0) level++;
  return level;
}

int main(int argc, char **argv) {
  (void)argc;
  char folder[PATH_MAX], program[2 * PATH_MAX];
  if (!realpath("/proc/self/exe", folder)) {
    fprintf(stderr, "%s: cannot find its own file through /proc/self/exe: %s\n", argv[0],
            strerror(errno));
    return STATUS_FAILED;
  }
  char *name = strrchr(folder, '/');
  *name++ = '\0';

  const char *wanted = getenv("DYMA_VECTORS");
  const Level highest = highest_level();
  const Level level = wanted && *wanted ? level_named(wanted) : highest;
  if (level == LEVEL_COUNT) {
    fprintf(stderr, "%s: DYMA_VECTORS names no level; use sse2, avx2 or avx512\n", name);
    return STATUS_BAD_INPUT;
  }
  if (level > highest) {
    fprintf(stderr, "%s: DYMA_VECTORS asks for %s, which this processor lacks; use %s\n", name,
            LEVEL_NAMES[level], LEVEL_NAMES[highest]);
    return STATUS_BAD_INPUT;
  }

  snprintf(program, sizeof program, "%s/../libexec/dyma/%s/%s", folder, LEVEL_NAMES[level], name);
  execv(program, argv);
  fprintf(stderr, "%s: cannot start %s: %s; keep bin/ and libexec/ side by side\n", name, program,
          strerror(errno));
  return STATUS_FAILED;
}
