#include "linear/aggregation.h"

#include <string.h>

enum { UNPAIRED = -1 };

/* Lists the members and finds the centres of `count` groups, from each row's group. */
static void gather_groups(Aggregation *into, int rows, const Point *centre, int count) {
  int *start = memset(into->start, 0, (count + 2) * sizeof(int));
  for (int row = 0; row < rows; row++) start[into->group[row] + 2]++;
  for (int g = 2; g <= count; g++) start[g] += start[g - 1];
  for (int row = 0; row < rows; row++) into->member[start[into->group[row] + 1]++] = row;
  for (int g = 0; g < count; g++) {
    into->centre[g] = ORIGIN;
    for (int m = start[g]; m < start[g + 1]; m++)
      for (int d = 0; d < MAX_DIM; d++)
        into->centre[g].x[d] += centre[into->member[m]].x[d] / (start[g + 1] - start[g]);
  }
  into->graph.rows = count;
}

typedef struct {
  int group;
  double distance;
} Nearest;

/* A later one must be clearly nearer, so that a regular grid gives regular groups. */
static void consider(Nearest *nearest, int group, double distance) {
  const double clearly = 0.95;
  if (distance < clearly * nearest->distance) *nearest = (Nearest){group, distance};
}

/* The nearest neighbour that has no pair yet, unless one that has is far nearer; or else itself. */
static int partner_of(const Aggregation *groups, const Graph *fine, const int *pair, int g) {
  const double far = 2.5;
  Nearest any = {g, HUGE_VAL}, unpaired = any;
  for (int m = groups->start[g]; m < groups->start[g + 1]; m++)
    for (int row = groups->member[m], e = fine->start[row]; e < fine->start[row + 1]; e++) {
      if (fine->column[e] >= fine->rows || groups->group[fine->column[e]] == g) continue;
      const int other = groups->group[fine->column[e]];
      const double distance = point_distance(groups->centre[g], groups->centre[other]);
      consider(&any, other, distance);
      if (pair[other] == UNPAIRED) consider(&unpaired, other, distance);
    }
  return unpaired.distance < far * any.distance ? unpaired.group : any.group;
}

/* Returns the new number of groups. */
static int pair_groups(const Aggregation *groups, const Graph *fine, int *pair) {
  int count = 0;
  for (int g = 0; g < groups->graph.rows; g++) pair[g] = UNPAIRED;
  for (int g = 0; g < groups->graph.rows; g++) {
    if (pair[g] != UNPAIRED) continue;
    const int partner = partner_of(groups, fine, pair, g);
    if (pair[partner] == UNPAIRED) pair[partner] = count++;
    pair[g] = pair[partner];
  }
  for (int row = 0; row < fine->rows; row++) groups->group[row] = pair[groups->group[row]];
  return count;
}

/* Finds the groups of the finer ghosts, which are the new ghosts. `whole` has room for all rows. */
static void group_ghosts(Aggregation *groups, const Graph *fine, GlobalIndex *first,
                         GlobalIndex *whole, GlobalIndex *ghost) {
  Ranks *ranks = fine->halo.ranks;
  const int rows = groups->graph.rows, old = fine->columns - fine->rows;
  ranks_line_up(ranks, rows, first);
  for (int row = 0; row < fine->rows; row++) whole[row] = first[ranks->index] + groups->group[row];
  halo_update(&fine->halo, whole, sizeof *whole);
  const int count = sort_distinct(memcpy(ghost, &whole[fine->rows], old * sizeof *ghost), old);
  for (int row = fine->rows; row < fine->columns; row++)
    groups->group[row] = rows + find_index(ghost, count, whole[row]);
  groups->graph.columns = rows + count;
}

static void list_entries(const Aggregation *groups, const Graph *fine) {
  const Graph *graph = &groups->graph;
  for (int g = 0; g < graph->rows; g++) {
    int *end = &graph->start[g + 1];
    *end = graph->start[g];
    graph->column[(*end)++] = g;
    for (int m = groups->start[g]; m < groups->start[g + 1]; m++)
      for (int row = groups->member[m], e = fine->start[row]; e < fine->start[row + 1]; e++)
        if (graph_entry(graph, g, groups->group[fine->column[e]]) < 0)
          graph->column[(*end)++] = groups->group[fine->column[e]];
  }
}

bool aggregation_create(Aggregation *aggregation, const Graph *fine, const Point *centre,
                        int passes, Overlap overlap, Pool *pool, Error *error) {
  Ranks *ranks = fine->halo.ranks;
  const int rows = fine->rows;
  *aggregation = (Aggregation){.graph.start = POOL_TAKE(pool, int, rows + 1),
                               .graph.column = POOL_RESERVE(pool, int, fine->start[rows]),
                               .group = POOL_TAKE(pool, int, fine->columns),
                               .start = POOL_TAKE(pool, int, rows + 2),
                               .member = POOL_TAKE(pool, int, rows),
                               .centre = POOL_TAKE(pool, Point, rows)};
  Pool scratch = {0};
  int *pair = POOL_TAKE(&scratch, int, rows);
  GlobalIndex *first = POOL_TAKE(&scratch, GlobalIndex, ranks ? ranks->count + 1 : 0),
              *whole = POOL_TAKE(&scratch, GlobalIndex, fine->with_ghosts),
              *ghost = POOL_TAKE(&scratch, GlobalIndex, fine->with_ghosts - rows);
  bool good = ranks_agree(ranks, pool_check(pool, error) && pool_check(&scratch, error), error);
  if (good) {
    for (int row = 0; row < rows; row++) aggregation->group[row] = row;
    gather_groups(aggregation, rows, centre, rows);
    for (int pass = 0; pass < passes; pass++)
      gather_groups(aggregation, rows, centre, pair_groups(aggregation, fine, pair));
    aggregation->graph.columns = aggregation->graph.rows;
    if (ranks) group_ghosts(aggregation, fine, first, whole, ghost);
    list_entries(aggregation, fine);
    good =
        graph_connect(&aggregation->graph, (GraphPlace){ranks, first, ghost}, overlap, pool, error);
  }
  pool_release(&scratch);
  return good;
}
