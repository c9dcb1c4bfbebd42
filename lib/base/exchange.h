/* Moves data between ranks. Nothing here is for a process on its own. */
#pragma once

#include "base/pool.h"
#include "base/ranks.h"

/* Each neighbour swaps as many items with this rank as this rank does with it. */
typedef struct {
  int rank;
  int first, count; /* of the items */
} Peer;

typedef struct {
  Ranks *ranks;
  Peer *peer;
  int peers;
  double *out, *in; /* [item][width] */
  struct ExchangeRequest *request;
} Exchange;

/* Borrows the peers, whose items have up to `widest` doubles each. */
bool exchange_create(Exchange *exchange, Ranks *ranks, Peer *peer, int peers, int widest,
                     Pool *pool, Error *error);

/* The first starts to send `out`, and the second waits until `in` has come. */
void exchange_begin(const Exchange *exchange, int width);
void exchange_end(const Exchange *exchange);

/* In the rest, rank r has the items from first[r] up to first[r + 1] of one long list. */

/* Sets `first` from the number of items that this rank has. Collective. */
void ranks_line_up(Ranks *ranks, int count, GlobalIndex *first);

/* Completes the list on all ranks, each of which has its own items in their places. An int
 * must count them all. Collective. */
bool ranks_share(Ranks *ranks, const GlobalIndex *first, void *list, size_t size, Error *error);
