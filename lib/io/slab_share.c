#include "io/slab_share.h"

#include <string.h>

#include "base/exchange.h"

bool layout_is_shared(Support support, const Layout *layout) {
  return support.space && support.space->mesh->piece &&
         (layout->rows == AXIS_CELL || layout->rows == AXIS_FACE);
}

static int own_rows(const Mesh *mesh, const Layout *layout) {
  return layout->rows == AXIS_CELL ? mesh->cell_count : mesh->face_count;
}

static size_t row_in_file(const Mesh *mesh, const Layout *layout, int row) {
  return layout->rows == AXIS_CELL ? mesh_first_cell(mesh) + row : mesh->piece->whole_face[row];
}

/* Whether the slab has this rank's next row. */
static bool holds(const Slab *slab, const Mesh *mesh, const Layout *layout, int next) {
  return next < own_rows(mesh, layout) &&
         row_in_file(mesh, layout, next) < slab->start[0] + slab->count[0];
}

bool slab_advance_to_own(Slab *slab, Support support, const Layout *layout, int next) {
  const Mesh *mesh = support.space->mesh;
  if (next == own_rows(mesh, layout)) return false;
  slab->start[0] = row_in_file(mesh, layout, next);
  slab->count[0] = 0;
  return slab_advance(slab, support, layout);
}

void slab_store_own(const Slab *slab, Support support, const Layout *layout, int *next) {
  const Mesh *mesh = support.space->mesh;
  for (; holds(slab, mesh, layout, *next); ++*next) {
    const size_t row = row_in_file(mesh, layout, *next) - slab->start[0];
    row_store(support, layout, *next, &slab->value[row * slab->count[1]]);
  }
}

/* Of the two ranks that have a face, that of its minus cell gives it. */
static int giver_of(const Piece *piece, const Layout *layout, size_t row) {
  return piece_owner(piece,
                     layout->rows == AXIS_CELL ? (int)row : piece->whole->face[row].cell[MINUS]);
}

static bool gives(const Mesh *mesh, const Layout *layout, int row) {
  return layout->rows == AXIS_CELL || !mesh_is_ghost(mesh, mesh->face[row].cell[MINUS]);
}

/* Lays the rows that this rank gives end to end, and returns the number of values. */
static int load_own(const Slab *slab, Support support, const Layout *layout, int *next,
                    double *values) {
  const Mesh *mesh = support.space->mesh;
  int count = 0;
  while (holds(slab, mesh, layout, *next)) {
    const int first = *next;
    while (holds(slab, mesh, layout, *next) && gives(mesh, layout, *next)) ++*next;
    rows_load(support, layout, first, *next - first, &values[count]);
    count += (*next - first) * (int)slab->count[1];
    if (*next == first) ++*next;
  }
  return count;
}

/* Puts the values of one rank in their rows, and strikes those off. */
static void place(Slab *slab, int *giver, size_t first, const double *values) {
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
  const Piece *piece = support.space->mesh->piece;
  double own[SLAB_SIZE], received[SLAB_SIZE];
  const int count = load_own(slab, support, layout, next, own);
  if (!ranks_lead(piece->ranks)) {
    if (count > 0) ranks_send_to_lead(own, count);
    return;
  }
  int giver[SLAB_SIZE];
  for (size_t row = 0; row < slab->count[0]; row++)
    giver[row] = giver_of(piece, layout, slab->start[0] + row);
  for (size_t row = 0; row < slab->count[0]; row++) {
    if (giver[row] == NONE) continue;
    const bool mine = giver[row] == piece->ranks->index;
    if (!mine) ranks_receive(giver[row], received, SLAB_SIZE);
    place(slab, giver, row, mine ? own : received);
  }
}
