#include "io/share.h"

#include <stdlib.h>

bool share_rows(Share *share, Axis axis, GlobalIndex length, GlobalIndex first, int count,
                Error *error) {
  Place *place = POOL_TAKE(&share->pool, Place, count);
  if (!pool_check(&share->pool, error)) return false;
  for (int k = 0; k < count; k++) place[k] = (Place){first + k, k};
  share->axis[axis] = (SharedAxis){length, count, .place = place};
  return true;
}

bool share_cells(Share *share, const Mesh *mesh, Error *error) {
  return share_rows(share, AXIS_CELL, mesh_cell_total(mesh), mesh_first_cell(mesh),
                    mesh->cell_count, error);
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
