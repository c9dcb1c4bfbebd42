#include "linear/colours.h"

enum { NO_COLOUR = -1, NO_ROW = -1, MOST_NEAR = 1024 };

/* Lists the other own rows within two entries, some of them twice. Returns their number. */
static int list_near(const Graph *graph, int row, int near[MOST_NEAR]) {
  int count = 0;
  for (int e = graph->start[row] + 1; e < graph->start[row + 1]; e++)
    for (int far = graph->start[graph->column[e]]; far < graph->start[graph->column[e] + 1]; far++)
      if (graph->column[far] != row && graph->column[far] < graph->rows && count < MOST_NEAR)
        near[count++] = graph->column[far];
  return count;
}

static int first_free(uint64_t taken) { return taken == UINT64_MAX ? 0 : __builtin_ctzll(~taken); }

/* The rows without a colour, in a ring for each number of colours that they may not have. A ring's
 * head is item `rows` plus that number. */
typedef struct {
  int rows;
  int *next, *previous;
} Queues;

static void leave_queue(const Queues *queues, int row) {
  queues->next[queues->previous[row]] = queues->next[row];
  queues->previous[queues->next[row]] = queues->previous[row];
}

static void join_queue(const Queues *queues, int row, uint64_t taken) {
  const int head = queues->rows + __builtin_popcountll(taken);
  queues->next[row] = head;
  queues->previous[row] = queues->previous[head];
  queues->next[queues->previous[head]] = row;
  queues->previous[head] = row;
}

static int most_constrained(const Queues *queues) {
  for (int head = queues->rows + MOST_COLOURS; head >= queues->rows; head--)
    if (queues->next[head] != head) return queues->next[head];
  return NO_ROW;
}

/* Brélaz's order: the row with the fewest choices goes first. */
static void colour_by_saturation(const Graph *graph, const Queues *queues, uint64_t *taken,
                                 int *colour) {
  for (int head = graph->rows; head <= graph->rows + MOST_COLOURS; head++)
    queues->next[head] = queues->previous[head] = head;
  for (int row = 0; row < graph->rows; row++) {
    colour[row] = NO_COLOUR;
    join_queue(queues, row, 0);
  }
  for (int row; (row = most_constrained(queues)) != NO_ROW;) {
    leave_queue(queues, row);
    colour[row] = first_free(taken[row]);
    int near[MOST_NEAR];
    for (int k = list_near(graph, row, near); k-- > 0;) {
      if (colour[near[k]] != NO_COLOUR || taken[near[k]] >> colour[row] & 1) continue;
      taken[near[k]] |= 1ULL << colour[row];
      leave_queue(queues, near[k]);
      join_queue(queues, near[k], taken[near[k]]);
    }
  }
}

static uint64_t colours_near(const Graph *graph, int row, const int *colour) {
  int near[MOST_NEAR];
  uint64_t taken = 0;
  for (int k = list_near(graph, row, near); k-- > 0;) taken |= 1ULL << colour[near[k]];
  return taken;
}

/* Gives a row an earlier colour, if all near it that have that can take another. */
static bool make_room(const Graph *graph, int row, int *colour) {
  int near[MOST_NEAR];
  const int count = list_near(graph, row, near), last = colour[row];
  for (int wanted = 0; wanted < last; wanted++) {
    for (int k = 0; k < count; k++) {
      if (colour[near[k]] != wanted) continue;
      const int other = first_free(colours_near(graph, near[k], colour) | 1ULL << wanted);
      if (other < last) colour[near[k]] = other;
    }
    if (colours_near(graph, row, colour) >> wanted & 1) continue;
    colour[row] = wanted;
    return true;
  }
  return false;
}

/* It costs as much as any other, however few rows have it. */
static void try_without_last_colour(const Graph *graph, int *colour) {
  int last = 0;
  for (int row = 0; row < graph->rows; row++)
    if (colour[row] > last) last = colour[row];
  for (int row = 0; row < graph->rows; row++)
    if (colour[row] == last && !make_room(graph, row, colour)) return;
}

bool graph_colour(const Graph *graph, int *colour, Error *error) {
  Pool pool = {0};
  const size_t items = (size_t)graph->rows + MOST_COLOURS + 1;
  const Queues queues = {graph->rows, POOL_RESERVE(&pool, int, items),
                         POOL_RESERVE(&pool, int, items)};
  uint64_t *taken = POOL_TAKE(&pool, uint64_t, graph->rows);
  const bool good = pool_check(&pool, error);
  if (good) {
    colour_by_saturation(graph, &queues, taken, colour);
    try_without_last_colour(graph, colour);
  }
  pool_release(&pool);
  return good;
}

int graph_recolour(const Graph *graph, const uint64_t *banned, int *colour) {
  int changed = 0;
  for (int row = 0; row < graph->rows; row++) {
    if (!(banned[row] >> colour[row] & 1)) continue;
    const uint64_t taken = banned[row] | colours_near(graph, row, colour);
    if (taken == UINT64_MAX) continue;
    colour[row] = first_free(taken);
    changed++;
  }
  return changed;
}
