#include "report/section.h"

/* Across a face: enough for a smooth curve at the highest degree. */
enum { STEPS = 2 * MAX_DEGREE };

/* `first` is the first of a face's rows. The position is exact, on a curved face too. */
static BoundaryRow row_between(const BoundaryRow *first, int columns, const Space *space,
                               Point along) {
  const Basis *basis = &space->basis;
  BoundaryRow row = {.face = first->face};
  for (int k = 0; k < space->points; k++) {
    const double weight = basis_at(basis, k % basis->n, along.x[0]).value *
                          basis_at(basis, k / basis->n, along.x[1]).value;
    for (int c = MAX_DIM; c < columns; c++) row.value[c] += weight * first[k].value[c];
  }
  const Face *face = &space->mesh->face[row.face];
  const Point at =
      mesh_map(space->mesh, face->cell[MINUS], face_point(MAX_DIM, face, MINUS, along)).at;
  for (int d = 0; d < MAX_DIM; d++) row.value[d] = at.x[d];
  return row;
}

/* Returns the number of rows, and writes them unless `row` is NULL. */
static size_t trace(const BoundaryTable *table, const Space *space, const Slice *slice,
                    BoundaryRow *row) {
  size_t count = 0;
  for (size_t first = 0; first < table->rows; first += space->points) {
    const Face *face = &space->mesh->face[table->row[first].face];
    if (!slice_meets(slice, cell_box(space->mesh, face->cell[MINUS]))) continue;
    Cut cut;
    slice_cut(slice, space->mesh, face->cell[MINUS], face->side[MINUS], STEPS, &cut);
    for (int k = 0; row && k < 2 * cut.count; k++) {
      row[count + k] =
          row_between(&table->row[first], table->columns, space, cut.end[k / 2][k % 2]);
      row[count + k].is_first = k % 2 == 0;
    }
    count += 2 * (size_t)cut.count;
  }
  return count;
}

bool section_replace_rows(BoundaryTable *table, const State *state, const Slice *slice,
                          Error *error) {
  BoundaryRow *row = POOL_TAKE(&table->pool, BoundaryRow, trace(table, state->space, slice, NULL));
  if (!pool_check(&table->pool, error)) return false;
  table->rows = trace(table, state->space, slice, row);
  table->row = row;
  return true;
}
