/* What ranks tell one another of the rows that they have. Rank r has the rows from first[r] up to
 * first[r + 1] of the whole. Its ghosts are the rows of others that its own are coupled with. A
 * zeroed Halo is that of a process on its own, and does nothing. All of this is collective. */
#pragma once

#include "base/exchange.h"

/* A row of this rank and a ghost, whose ranks each need the other. */
typedef struct {
  int own, ghost;
  GlobalIndex whole_ghost; /* its number in the whole */
} Link;

typedef struct {
  Ranks *ranks;
  int items;
  int *own, *ghost; /* by item: the row that is sent and the ghost that comes; either may be -1 */
  Exchange exchange;
} Halo;

/* Each link must be known to both of its ranks, at least once. It sorts them. `widest` is in bytes.
 */
bool halo_create(Halo *halo, Ranks *ranks, const GlobalIndex *first, Link *link, int links,
                 size_t widest, Pool *pool, Error *error);

/* In an array of things of `size` bytes: for each item, sends thing from[item], and puts what comes
 * in thing to[item]. A negative number is none. */
void halo_move(const Halo *halo, void *things, size_t size, const int *from, const int *to);

/* In an array with a thing for each row and ghost, brings the ghosts those of their own ranks. */
static inline void halo_update(const Halo *halo, void *things, size_t size) {
  halo_move(halo, things, size, halo->own, halo->ghost);
}

/* For lists of numbers in the whole. The first drops repeated ones and returns how many are left.
 * The second takes such a list, and gives a place in it or -1. */
int sort_distinct(GlobalIndex *list, int count);
int find_index(const GlobalIndex *list, int count, GlobalIndex index);
