#include "adapt/spread.h"

#include "adapt/select.h"

bool spread_create(Spread *spread, const Space *space, Pool *pool, Error *error) {
  const int cells = space->mesh->cell_count;
  *spread = (Spread){.space = space,
                     .cost = POOL_TAKE(pool, double, cells),
                     .left = POOL_TAKE(pool, double, mesh_ghost_end(space->mesh)),
                     .queue = POOL_TAKE(pool, int, cells),
                     .queued = POOL_TAKE(pool, bool, cells)};
  return pool_check(pool, error);
}

/* A ring of the cells whose neighbours are still to be visited. */
typedef struct {
  int head, count;
} Queue;

static void arrive(const Spread *spread, Queue *queue, int cell, double left) {
  if (left <= spread->left[cell]) return;
  spread->left[cell] = left;
  if (left <= TIE || spread->queued[cell]) return;
  spread->queued[cell] = true;
  spread->queue[(queue->head + queue->count++) % spread->space->mesh->cell_count] = cell;
}

static void enter(const Spread *spread, Queue *queue, int from, int cell) {
  if (!mesh_is_ghost(spread->space->mesh, cell))
    arrive(spread, queue, cell, fmax(spread->left[from] - spread->cost[cell], 0));
}

static void spread_on_this_rank(const Spread *spread, Queue *queue) {
  const Mesh *mesh = spread->space->mesh;
  while (queue->count > 0) {
    const int cell = spread->queue[queue->head];
    *queue = (Queue){(queue->head + 1) % mesh->cell_count, queue->count - 1};
    spread->queued[cell] = false;
    for (int side = 0; side < mesh_sides(mesh); side++) {
      const Neighbours across = mesh_across(mesh, cell, side);
      for (int k = 0; k < across.count; k++) enter(spread, queue, cell, across.cell[k]);
    }
  }
}

/* Lets in the fronts that have come to the ghosts. Returns whether any goes on, on any rank. */
static bool cross_to_other_ranks(const Spread *spread, Queue *queue) {
  const Ghosts *ghosts = spread->space->ghosts;
  if (!ghosts) return false;
  ghosts_update_numbers(ghosts, spread->left);
  for (int k = 0; k < ghosts->count; k++)
    if (spread->left[ghosts->ghost[k].cell] > TIE)
      enter(spread, queue, ghosts->ghost[k].cell, ghosts->own[k].cell);
  return ranks_any(space_ranks(spread->space), queue->count > 0);
}

void spread_onwards(const Spread *spread) {
  Queue queue = {0, 0};
  for (int cell = 0; cell < spread->space->mesh->cell_count; cell++) {
    const double budget = spread->left[cell];
    spread->left[cell] = -HUGE_VAL;
    arrive(spread, &queue, cell, budget);
  }
  do spread_on_this_rank(spread, &queue);
  while (cross_to_other_ranks(spread, &queue));
}

void spread_from(const Spread *spread, IsSeed *is_seed, const void *context, double budget) {
  for (int cell = 0; cell < spread->space->mesh->cell_count; cell++)
    spread->left[cell] = is_seed(context, spread->space, cell) ? budget : -HUGE_VAL;
  spread_onwards(spread);
}
