#include "forest/migrate.h"

#include <limits.h>
#include <p4est_communication.h>

enum { TAG_MIGRATION = 1 }; /* apart from that of base/exchange.c */

/* p4est counts the bytes of a message in an int. */
static bool check_messages(const Piece *from, const Piece *to, size_t size, Error *error) {
  const GlobalIndex *own = &from->first[from->ranks->index];
  for (int r = 0; r < from->ranks->count; r++) {
    const double cells =
        fmin((double)own[1], (double)to->first[r + 1]) - fmax((double)own[0], (double)to->first[r]);
    if (r != from->ranks->index && cells * (double)size > INT_MAX)
      return fail(error, "one rank would pass over 2 GB to another; use more ranks");
  }
  return true;
}

bool migrate(const Piece *from, const void *held, const Piece *to, void *due, size_t size,
             Error *error) {
  Ranks *ranks = from->ranks;
  Pool pool = {0};
  p4est_gloidx_t *source = POOL_TAKE(&pool, p4est_gloidx_t, ranks->count + 1),
                 *target = POOL_TAKE(&pool, p4est_gloidx_t, ranks->count + 1);
  const bool ready =
      ranks_agree(ranks, pool_check(&pool, error) && check_messages(from, to, size, error), error);
  if (ready) {
    for (int r = 0; r <= ranks->count; r++) {
      source[r] = from->first[r];
      target[r] = to->first[r];
    }
    p4est_transfer_fixed(target, source, sc_MPI_COMM_WORLD, TAG_MIGRATION, due, held, size);
  }
  pool_release(&pool);
  return ready;
}
