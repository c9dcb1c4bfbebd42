/* Whether the machine has memory for a job. An allocation does not tell: it succeeds, and the
 * kernel kills the process once it touches too many of the pages. */
#pragma once

#include "base/error.h"

/* In bytes. Pages that are never touched count only against ulimit -v and ulimit -d. */
typedef struct {
  double touched, reserved;
  bool includes_held; /* it is all that the process will have, and not an addition to it */
  int others;         /* processes on this machine that need as much */
} Need;

static inline Need need_of(double bytes) { return (Need){.touched = bytes, .reserved = bytes}; }

/* Refuses a need beyond the free memory, the limits of the control group, or those of ulimit. The
 * message is "WHAT would need ... of memory, and ...; REMEDY". */
bool memory_check(Need need, const char *what, const char *remedy, Error *error);
