#include "base/exchange.h"

#include <mpi.h>

enum { TAG_EXCHANGE };

struct ExchangeRequest {
  MPI_Request send, receive;
};

bool exchange_create(Exchange *exchange, Ranks *ranks, Peer *peer, int peers, int widest,
                     Pool *pool, Error *error) {
  const size_t items = peers > 0 ? peer[peers - 1].first + peer[peers - 1].count : 0;
  const size_t doubles = items * widest;
  *exchange = (Exchange){.ranks = ranks,
                         .peer = peer,
                         .peers = peers,
                         .out = POOL_TAKE(pool, double, doubles),
                         .in = POOL_TAKE(pool, double, doubles),
                         .request = POOL_TAKE(pool, struct ExchangeRequest, peers)};
  return pool_check(pool, error);
}

// NOLINTBEGIN(clang-analyzer-optin.mpi.MPI-Checker): the requests are met in another function
void exchange_begin(const Exchange *exchange, int width) {
  for (int p = 0; p < exchange->peers; p++) {
    const Peer *peer = &exchange->peer[p];
    const size_t first = (size_t)peer->first * width;
    const int count = peer->count * width;
    MPI_Irecv(&exchange->in[first], count, MPI_DOUBLE, peer->rank, TAG_EXCHANGE, MPI_COMM_WORLD,
              &exchange->request[p].receive);
    MPI_Isend(&exchange->out[first], count, MPI_DOUBLE, peer->rank, TAG_EXCHANGE, MPI_COMM_WORLD,
              &exchange->request[p].send);
    exchange->ranks->traffic.messages++;
    exchange->ranks->traffic.bytes += (double)count * sizeof(double);
  }
}

void exchange_end(const Exchange *exchange) {
  const double since = MPI_Wtime();
  for (int p = 0; p < exchange->peers; p++) {
    MPI_Wait(&exchange->request[p].receive, MPI_STATUS_IGNORE);
    MPI_Wait(&exchange->request[p].send, MPI_STATUS_IGNORE);
  }
  exchange->ranks->traffic.seconds += MPI_Wtime() - since;
}
// NOLINTEND(clang-analyzer-optin.mpi.MPI-Checker)

void ranks_line_up(Ranks *ranks, int count, GlobalIndex *first) {
  const GlobalIndex own = count;
  MPI_Allgather(&own, 1, MPI_LONG_LONG, &first[1], 1, MPI_LONG_LONG, MPI_COMM_WORLD);
  first[0] = 0;
  for (int r = 0; r < ranks->count; r++) first[r + 1] += first[r];
}

bool ranks_share(Ranks *ranks, const GlobalIndex *first, void *list, size_t size, Error *error) {
  Pool pool = {0};
  int *count = POOL_TAKE(&pool, int, ranks->count), *offset = POOL_TAKE(&pool, int, ranks->count);
  const bool ready = ranks_agree(ranks, pool_check(&pool, error), error);
  if (ready) {
    for (int r = 0; r < ranks->count; r++) {
      offset[r] = (int)first[r];
      count[r] = (int)(first[r + 1] - first[r]);
    }
    MPI_Datatype item = MPI_DATATYPE_NULL; /* counting whole ones keeps the counts within an int */
    MPI_Type_contiguous((int)size, MPI_BYTE, &item);
    MPI_Type_commit(&item);
    MPI_Allgatherv(MPI_IN_PLACE, 0, item, list, count, offset, item, MPI_COMM_WORLD);
    MPI_Type_free(&item);
  }
  pool_release(&pool);
  return ready;
}
