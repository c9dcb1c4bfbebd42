#include "linear/overlap.h"

#include <string.h>

typedef struct {
  Graph *graph;
  GraphPlace place;
  GlobalIndex *far;     /* the numbers of the second layer's ghosts, ascending */
  GlobalIndex *columns; /* [ghost][round]: of its row on its own rank, or -1 */
  Link *link;
  int links;
  Pool scratch;
} Joining;

static GlobalIndex number_in_whole(const Joining *joining, int row) {
  const Graph *graph = joining->graph;
  if (row < graph->rows) return joining->place.first[joining->place.ranks->index] + row;
  return row < graph->columns ? joining->place.ghost[row - graph->rows]
                              : joining->far[row - graph->columns];
}

/* Or -1, if this rank does not know the row. */
static int number_here(const Joining *joining, GlobalIndex whole) {
  const Graph *graph = joining->graph;
  const GlobalIndex own = whole - joining->place.first[joining->place.ranks->index];
  if (own >= 0 && own < graph->rows) return (int)own;
  const int near = find_index(joining->place.ghost, graph->columns - graph->rows, whole);
  if (near >= 0) return graph->rows + near;
  const int far = find_index(joining->far, graph->with_ghosts - graph->columns, whole);
  return far < 0 ? -1 : graph->columns + far;
}

static bool all_have_room(const Joining *joining, const Pool *pool, Error *error) {
  return ranks_agree(joining->place.ranks,
                     pool_check(&joining->scratch, error) && pool_check(pool, error), error);
}

static void add_link(Joining *joining, int own, int ghost) {
  joining->link[joining->links++] = (Link){own, ghost, number_in_whole(joining, ghost)};
}

/* Also finds the rounds, and leaves room for the second layer's links. */
static bool link_neighbours(Joining *joining, const Pool *pool, Error *error) {
  Graph *graph = joining->graph;
  size_t count = 0;
  for (int row = 0; row < graph->rows; row++)
    if (graph_row_length(graph, row) > graph->rounds) graph->rounds = graph_row_length(graph, row);
  graph->rounds = (int)ranks_largest(joining->place.ranks, graph->rounds);
  for (int e = 0; e < graph->start[graph->rows]; e++) count += graph->column[e] >= graph->rows;
  joining->link = POOL_RESERVE(&joining->scratch, Link, count * (1 + 2 * graph->rounds));
  if (!all_have_room(joining, pool, error)) return false;
  for (int row = 0; row < graph->rows; row++)
    for (int e = graph->start[row]; e < graph->start[row + 1]; e++)
      if (graph->column[e] >= graph->rows) add_link(joining, row, graph->column[e]);
  return true;
}

static int entry_in_round(const Graph *graph, int row, int round) {
  return row >= 0 && round < graph_row_length(graph, row) ? graph->start[row] + round : -1;
}

/* Makes the halo of the links so far, and learns the columns of all ghosts through it. */
static bool ask_for_columns(Joining *joining, size_t widest, Pool *pool, Error *error) {
  Graph *graph = joining->graph;
  const size_t ghosts = graph->with_ghosts - graph->rows;
  GlobalIndex *whole = POOL_TAKE(&joining->scratch, GlobalIndex, graph->with_ghosts);
  joining->columns = POOL_TAKE(&joining->scratch, GlobalIndex, ghosts * graph->rounds);
  if (!all_have_room(joining, pool, error) ||
      !halo_create(&graph->halo, joining->place.ranks, joining->place.first, joining->link,
                   joining->links, widest > sizeof *whole ? widest : sizeof *whole, pool, error))
    return false;
  for (int round = 0; round < graph->rounds; round++) {
    for (int row = 0; row < graph->rows; row++) {
      const int e = entry_in_round(graph, row, round);
      whole[row] = e < 0 ? -1 : number_in_whole(joining, graph->column[e]);
    }
    halo_update(&graph->halo, whole, sizeof *whole);
    for (size_t g = 0; g < ghosts; g++)
      joining->columns[g * graph->rounds + round] = whole[graph->rows + g];
  }
  return true;
}

/* Links all rows and ghosts that are two entries apart. */
static bool add_second_layer(Joining *joining, Error *error) {
  Graph *graph = joining->graph;
  if (!ask_for_columns(joining, 0, &joining->scratch, error)) return false;
  const int known = (graph->columns - graph->rows) * graph->rounds;
  joining->far = POOL_RESERVE(&joining->scratch, GlobalIndex, known);
  if (!all_have_room(joining, &joining->scratch, error)) return false;
  int count = 0;
  for (int k = 0; k < known; k++)
    if (joining->columns[k] >= 0 && number_here(joining, joining->columns[k]) < 0)
      joining->far[count++] = joining->columns[k];
  graph->with_ghosts += sort_distinct(joining->far, count);
  for (int k = joining->links; k-- > 0;) {
    const Link link = joining->link[k];
    for (int round = 1; round < graph->rounds; round++) {
      const int e = entry_in_round(graph, link.own, round);
      const int beyond = number_here(
          joining, joining->columns[(link.ghost - graph->rows) * graph->rounds + round]);
      if (e >= 0 && graph->column[e] < graph->rows) add_link(joining, graph->column[e], link.ghost);
      if (beyond >= graph->rows) add_link(joining, link.own, beyond);
    }
  }
  return true;
}

/* It turns the ghosts' columns into their entries. */
static void append_rows(const Joining *joining) {
  const Graph *graph = joining->graph;
  GlobalIndex *next = joining->columns;
  for (int row = graph->rows; row < graph->with_ghosts; row++) {
    int *end = &graph->start[row + 1];
    *end = graph->start[row];
    for (int round = 0; round < graph->rounds; round++, next++) {
      const int column = number_here(joining, *next);
      *next = column < 0 ? -1 : *end;
      if (column >= 0) graph->column[(*end)++] = column;
    }
  }
}

static bool add_ghost_rows(Joining *joining, Pool *pool, Error *error) {
  Graph *graph = joining->graph;
  const Halo *halo = &graph->halo;
  const size_t own = graph->start[graph->rows], trips = (size_t)graph->rounds * halo->items;
  int *start = POOL_TAKE(pool, int, graph->with_ghosts + 1),
      *column =
          POOL_TAKE(pool, int, own + (size_t)(graph->with_ghosts - graph->rows) * graph->rounds);
  graph->sent = POOL_TAKE(pool, int, trips);
  graph->arrives = POOL_TAKE(pool, int, trips);
  if (!all_have_room(joining, pool, error)) return false;
  graph->start = memcpy(start, graph->start, (graph->rows + 1) * sizeof(int));
  graph->column = memcpy(column, graph->column, own * sizeof(int));
  append_rows(joining);
  for (size_t trip = 0; trip < trips; trip++) {
    const int round = (int)(trip / halo->items), ghost = halo->ghost[trip % halo->items];
    graph->sent[trip] = entry_in_round(graph, halo->own[trip % halo->items], round);
    graph->arrives[trip] =
        ghost < 0 ? -1 : (int)joining->columns[(ghost - graph->rows) * graph->rounds + round];
  }
  return true;
}

bool graph_connect(Graph *graph, GraphPlace place, Overlap overlap, Pool *pool, Error *error) {
  graph->with_ghosts = graph->columns;
  if (!place.ranks) return true;
  Joining joining = {graph, place, .links = 0};
  const bool done = link_neighbours(&joining, pool, error) &&
                    (overlap.layers == 1 || add_second_layer(&joining, error)) &&
                    ask_for_columns(&joining, overlap.widest, pool, error) &&
                    add_ghost_rows(&joining, pool, error);
  pool_release(&joining.scratch);
  return done;
}
