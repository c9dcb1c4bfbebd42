/* The processes of a run under MPI. A NULL Ranks stands for a process on its own, for which all of
 * this costs nothing.
 *
 * A function that is called collective must be called by all ranks. A rank that has failed on its
 * own simply returns, so the next collective call after anything that can fail is ranks_agree. */
#pragma once

#include <stddef.h>

#include "base/launcher.h"

/* A count or a number in the whole mesh, or in a file of it. A rank's own are ints. */
typedef long long GlobalIndex;

/* What a rank has sent to its neighbours, and how often it has waited for all. */
typedef struct {
  double messages, bytes, reductions;
  double seconds; /* spent in waiting for either */
} Traffic;

typedef struct {
  int index, count;
  int on_machine; /* the ranks that share this one's memory, with itself */
  Traffic traffic;
} Ranks;

/* Starts MPI, unless it is running, and has it end with the program. It takes some hundredths of a
 * second, and must be called from the main thread. */
bool ranks_start(Error *error);

/* Finds this process's place among those that the launcher started with it. MPI is not started for
 * one that is alone. Refuses the launcher of another MPI, under which each would do all the work.
 */
bool ranks_join(Ranks *ranks, Launcher launcher, Error *error);

static inline Traffic ranks_traffic(const Ranks *ranks) {
  return ranks ? ranks->traffic : (Traffic){0};
}

/* The first rank alone prints, and creates and renames files. */
static inline bool ranks_lead(const Ranks *ranks) { return !ranks || ranks->index == 0; }

/* The rest is collective. */

/* Whether all are good. If not, all get the error of the first rank that has one. Asking again
 * with that error needs no other rank. */
bool ranks_all_good(Ranks *ranks, bool good, Error *error);
static inline bool ranks_agree(Ranks *ranks, bool good, Error *error) {
  return (!ranks || ranks_all_good(ranks, good, error)) && good;
}

/* Gives all ranks the leading one's bytes. */
void ranks_broadcast(Ranks *ranks, void *bytes, int size);

bool ranks_any(Ranks *ranks, bool holds);
double ranks_largest(Ranks *ranks, double value);

/* Each value becomes the largest, or the sum, of those in its place. base/sum.h has the sums whose
 * last bit matters. */
void ranks_max(Ranks *ranks, double *values, int count);
void ranks_add(Ranks *ranks, double *values, int count);
