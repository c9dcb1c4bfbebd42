#include "io/share.h"

#include <stdlib.h>
#include <string.h>

bool share_rows(Share *share, Axis axis, GlobalIndex length, GlobalIndex first, int count,
                Error *error) {
  Place *place = POOL_TAKE(&share->pool, Place, count);
  if (!pool_check(&share->pool, error)) return false;
  for (int k = 0; k < count; k++) place[k] = (Place){first + k, k};
  share->axis[axis] = (SharedAxis){length, count, .place = place};
  return true;
}

bool share_cells(Share *share, const Mesh *mesh, Error *error) {
  if (!share_rows(share, AXIS_CELL, mesh_cell_total(mesh), mesh_first_cell(mesh), mesh->cell_count,
                  error))
    return false;
  share->axis[AXIS_CELL].first = mesh->piece->first;
  return true;
}

static int by_row(const void *a, const void *b) {
  const GlobalIndex first = ((const Place *)a)->row, second = ((const Place *)b)->row;
  return (first > second) - (first < second);
}

bool share_root_faces(Share *share, const Mesh *mesh, bool only_given, Error *error) {
  SharedAxis *axis = &share->axis[AXIS_FACE];
  *axis = (SharedAxis){mesh->roots->face_count,
                       .place = POOL_TAKE(&share->pool, Place, mesh->face_count)};
  if (!pool_check(&share->pool, error)) return false;
  for (int f = 0; f < mesh->face_count; f++) {
    const Face *face = &mesh->face[f];
    if (only_given && mesh_is_ghost(mesh, face->cell[MINUS])) continue;
    const Cell *root = &mesh->roots->cell[mesh->leaf[face->cell[MINUS]].root];
    axis->place[axis->count++] = (Place){root->face[face->side[MINUS]], f};
  }
  qsort(axis->place, axis->count, sizeof(Place), by_row);
  return true;
}

/* Whether the slab has that place. */
static bool holds(const Slab *slab, const SharedAxis *axis, int next) {
  return next < axis->count && (size_t)axis->place[next].row < slab->start[0] + slab->count[0];
}

bool slab_advance_to_own(Slab *slab, Support support, const Layout *layout, int next) {
  const SharedAxis *axis = &support.share->axis[layout->rows];
  if (next == axis->count) return false;
  slab->start[0] = axis->place[next].row;
  slab->count[0] = 0;
  return slab_advance(slab, support, layout);
}

void slab_store_own(const Slab *slab, Support support, const Layout *layout, int *next) {
  const SharedAxis *axis = &support.share->axis[layout->rows];
  for (; holds(slab, axis, *next); ++*next) {
    const Place place = axis->place[*next];
    row_store(support, layout, place.own,
              &slab->value[(place.row - slab->start[0]) * slab->count[1]]);
  }
}

static int giver_of(const Mesh *mesh, const SharedAxis *axis, GlobalIndex row) {
  const Piece *piece = mesh->piece;
  return axis->first ? owner_among(piece->ranks, axis->first, row)
                     : owner_among(piece->ranks, piece->first, mesh->roots->face[row].cell[MINUS]);
}

/* Lays the rows that this rank gives end to end, and returns the number of values. */
static int load_own(const Slab *slab, Support support, const Layout *layout, int *next,
                    double *values) {
  const SharedAxis *axis = &support.share->axis[layout->rows];
  int count = 0;
  while (holds(slab, axis, *next)) {
    const int first = axis->place[*next].own;
    int run = 0;
    for (; holds(slab, axis, *next) && axis->place[*next].own == first + run; ++*next) run++;
    rows_load(support, layout, first, run, &values[count]);
    count += run * (int)slab->count[1];
  }
  return count;
}

/* Puts the values of one rank in their rows, and strikes those off. */
static void put_rows(Slab *slab, int *giver, size_t first, const double *values) {
  const int rank = giver[first];
  const size_t columns = slab->count[1];
  for (size_t row = first; row < slab->count[0]; row++) {
    if (giver[row] != rank) continue;
    memcpy(&slab->value[row * columns], values, columns * sizeof *values);
    values += columns;
    giver[row] = NONE;
  }
}

void slab_collect(Slab *slab, Support support, const Layout *layout, int *next) {
  const Ranks *ranks = mesh_ranks(support.mesh);
  double own[SLAB_SIZE], received[SLAB_SIZE];
  const int count = load_own(slab, support, layout, next, own);
  if (!ranks_lead(ranks)) {
    if (count > 0) ranks_send_to_lead(own, count);
    return;
  }
  int giver[SLAB_SIZE];
  for (size_t row = 0; row < slab->count[0]; row++)
    giver[row] = giver_of(support.mesh, &support.share->axis[layout->rows],
                          (GlobalIndex)(slab->start[0] + row));
  for (size_t row = 0; row < slab->count[0]; row++) {
    if (giver[row] == NONE) continue;
    const bool mine = giver[row] == ranks->index;
    if (!mine) ranks_receive(giver[row], received, SLAB_SIZE);
    put_rows(slab, giver, row, mine ? own : received);
  }
}
