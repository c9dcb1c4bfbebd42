#include "linear/halo.h"

#include <stdlib.h>
#include <string.h>

static int by_index(const void *a, const void *b) {
  const GlobalIndex x = *(const GlobalIndex *)a, y = *(const GlobalIndex *)b;
  return (x > y) - (x < y);
}

int sort_distinct(GlobalIndex *list, int count) {
  int kept = 0;
  qsort(list, count, sizeof *list, by_index);
  for (int k = 0; k < count; k++)
    if (kept == 0 || list[k] != list[kept - 1]) list[kept++] = list[k];
  return kept;
}

int find_index(const GlobalIndex *list, int count, GlobalIndex index) {
  const GlobalIndex *found =
      count > 0 ? bsearch(&index, list, count, sizeof *list, by_index) : NULL;
  return found ? (int)(found - list) : -1;
}

static int by_ghost(const void *a, const void *b) {
  return by_index(&((const Link *)a)->whole_ghost, &((const Link *)b)->whole_ghost);
}

static int by_own(const void *a, const void *b) {
  return ((const Link *)a)->own - ((const Link *)b)->own;
}

static int doubles_for(size_t bytes) {
  return (int)((bytes + sizeof(double) - 1) / sizeof(double));
}

/* From the links with one rank, in the order of their ghosts. Rows and ghosts travel once each, in
 * the order of the whole, and the shorter list is padded. */
static Peer add_peer(Halo *halo, int rank, Link *link, int links) {
  int *own = &halo->own[halo->items], *ghost = &halo->ghost[halo->items], sent = 0, come = 0;
  for (int k = 0; k < links; k++) {
    own[k] = ghost[k] = -1;
    if (k == 0 || link[k].ghost != link[k - 1].ghost) ghost[come++] = link[k].ghost;
  }
  qsort(link, links, sizeof *link, by_own);
  for (int k = 0; k < links; k++)
    if (k == 0 || link[k].own != link[k - 1].own) own[sent++] = link[k].own;
  const Peer peer = {rank, halo->items, sent > come ? sent : come};
  halo->items += peer.count;
  return peer;
}

/* Returns their number. */
static int find_peers(Halo *halo, const GlobalIndex *first, Link *link, int links, Peer *peer) {
  int peers = 0;
  qsort(link, links, sizeof *link, by_ghost);
  for (int rank = 0, k = 0; k < links; rank++) {
    const int begin = k;
    while (k < links && link[k].whole_ghost < first[rank + 1]) k++;
    if (k > begin) peer[peers++] = add_peer(halo, rank, &link[begin], k - begin);
  }
  return peers;
}

bool halo_create(Halo *halo, Ranks *ranks, const GlobalIndex *first, Link *link, int links,
                 size_t widest, Pool *pool, Error *error) {
  *halo = (Halo){ranks, .own = POOL_TAKE(pool, int, links), .ghost = POOL_TAKE(pool, int, links)};
  Peer *peer = POOL_TAKE(pool, Peer, ranks->count);
  return ranks_agree(ranks,
                     pool_check(pool, error) &&
                         exchange_create(&halo->exchange, ranks, peer,
                                         find_peers(halo, first, link, links, peer),
                                         doubles_for(widest), pool, error),
                     error);
}

void halo_move(const Halo *halo, void *things, size_t size, const int *from, const int *to) {
  if (halo->items == 0) return;
  const Exchange *exchange = &halo->exchange;
  const int width = doubles_for(size);
  char *bytes = things;
  for (int k = 0; k < halo->items; k++)
    if (from[k] >= 0) memcpy(&exchange->out[(size_t)k * width], &bytes[from[k] * size], size);
  exchange_begin(exchange, width);
  exchange_end(exchange);
  for (int k = 0; k < halo->items; k++)
    if (to[k] >= 0) memcpy(&bytes[to[k] * size], &exchange->in[(size_t)k * width], size);
}
