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

/* By rank, which of some items go to it or come from it. */
typedef struct {
  int *count, *offset;
} Division;

static GlobalIndex clamped(GlobalIndex value, GlobalIndex low, GlobalIndex high) {
  return value < low ? low : value > high ? high : value;
}

/* Of the items from `begin` up to `end`. */
static Division divide(const Ranks *ranks, const GlobalIndex *first, GlobalIndex begin,
                       GlobalIndex end, Pool *pool) {
  const Division division = {POOL_TAKE(pool, int, ranks->count),
                             POOL_TAKE(pool, int, ranks->count)};
  for (int r = 0; r < ranks->count && !pool->exhausted; r++) {
    division.offset[r] = (int)(clamped(first[r], begin, end) - begin);
    division.count[r] = (int)(clamped(first[r + 1], begin, end) - begin) - division.offset[r];
  }
  return division;
}

/* Counting whole items keeps the counts within an int. */
static MPI_Datatype item_type(size_t size) {
  MPI_Datatype type = MPI_DATATYPE_NULL;
  MPI_Type_contiguous((int)size, MPI_BYTE, &type);
  MPI_Type_commit(&type);
  return type;
}

void ranks_line_up(Ranks *ranks, int count, GlobalIndex *first) {
  const GlobalIndex own = count;
  MPI_Allgather(&own, 1, MPI_LONG_LONG, &first[1], 1, MPI_LONG_LONG, MPI_COMM_WORLD);
  first[0] = 0;
  for (int r = 0; r < ranks->count; r++) first[r + 1] += first[r];
}

bool ranks_share(Ranks *ranks, const GlobalIndex *first, void *list, size_t size, Error *error) {
  Pool pool = {0};
  const Division all = divide(ranks, first, 0, first[ranks->count], &pool);
  const bool ready = ranks_agree(ranks, pool_check(&pool, error), error);
  if (ready) {
    MPI_Datatype type = item_type(size);
    MPI_Allgatherv(MPI_IN_PLACE, 0, type, list, all.count, all.offset, type, MPI_COMM_WORLD);
    MPI_Type_free(&type);
  }
  pool_release(&pool);
  return ready;
}

bool ranks_pass_on(Ranks *ranks, const GlobalIndex *held_first, const void *held,
                   const GlobalIndex *due_first, void *due, size_t size, Error *error) {
  Pool pool = {0};
  const int own = ranks->index;
  const Division out = divide(ranks, due_first, held_first[own], held_first[own + 1], &pool);
  const Division in = divide(ranks, held_first, due_first[own], due_first[own + 1], &pool);
  const bool ready = ranks_agree(ranks, pool_check(&pool, error), error);
  if (ready) {
    MPI_Datatype type = item_type(size);
    MPI_Alltoallv(held, out.count, out.offset, type, due, in.count, in.offset, type,
                  MPI_COMM_WORLD);
    MPI_Type_free(&type);
  }
  pool_release(&pool);
  return ready;
}
