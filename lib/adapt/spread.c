#include "adapt/spread.h"

#include "adapt/select.h"

bool spread_create(Spread *spread, const Mesh *mesh, Pool *pool, Error *error) {
  const int cells = mesh->cell_count;
  *spread = (Spread){mesh, POOL_TAKE(pool, double, cells), POOL_TAKE(pool, double, cells),
                     POOL_TAKE(pool, int, cells), POOL_TAKE(pool, bool, cells)};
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
  spread->queue[(queue->head + queue->count++) % spread->mesh->cell_count] = cell;
}

void spread_from(const Spread *spread, IsSeed *is_seed, const void *context, double budget) {
  const Mesh *mesh = spread->mesh;
  Queue queue = {0, 0};
  for (int cell = 0; cell < mesh->cell_count; cell++) {
    spread->left[cell] = -HUGE_VAL;
    if (is_seed(context, cell)) arrive(spread, &queue, cell, budget);
  }
  while (queue.count > 0) {
    const int cell = spread->queue[queue.head];
    queue = (Queue){(queue.head + 1) % mesh->cell_count, queue.count - 1};
    spread->queued[cell] = false;
    for (int side = 0; side < mesh_sides(mesh); side++) {
      const Neighbours across = mesh_across(mesh, cell, side);
      for (int k = 0; k < across.count; k++)
        arrive(spread, &queue, across.cell[k],
               fmax(spread->left[cell] - spread->cost[across.cell[k]], 0));
    }
  }
}
