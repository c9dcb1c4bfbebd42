/* The columns of a boundary's table, over a coordinate of the plane; in 3D, along its cut with the
 * slice. */
#include <string.h>

#include "analysis/boundary_table.h"
#include "report/figure.h"
#include "report/slice.h"
#include "simulation/difference.h"

/* In the slice's coordinates. */
static Extent extent_of(const BoundaryTable *table, const Slice *slice) {
  Extent extent = NOWHERE;
  for (const BoundaryRow *row = table->row; row < table->row + table->rows; row++)
    extent_widen(&extent,
                 (Point){{row->value[slice_axis(slice, 0)], row->value[slice_axis(slice, 1)]}});
  return extent;
}

/* It is the first, unless the boundary is nearly upright. */
static int axis_along(Extent extent) {
  const double steepest = 4;
  const Point size = point_minus(extent.high, extent.low);
  return size.x[1] > steepest * size.x[0];
}

/* cp if it has values, and else the first of the equations' own columns. */
static Words usual_field(const BoundaryTable *table) {
  const int cp = table->columns - POINT_COEFFICIENTS + CP;
  const bool has_cp =
      !strcmp(table->name[cp], POINT_COEFFICIENT_NAMES[CP]) && !isnan(table->row[0].value[cp]);
  return (Words){1, &table->name[has_cp ? cp : table->place_columns]};
}

/* A point that is not shown breaks the curves. */
static void add_point(Drawing *drawing, const BoundaryRow *row, int axis, const Choice *choice,
                      bool shown) {
  fwrite(&row->value[axis], sizeof(double), 1, drawing->gnuplot.data);
  for (int f = 0; f < choice->count; f++)
    drawing_add_value(drawing, f, shown ? row->value[choice->index[f]] : (double)NAN);
}

static bool draw_table(Drawing *drawing, const Figure *figure, const BoundaryTable *table,
                       const State *state, Error *error) {
  if (table->rows == 0) return refuse(error, "the boundary '%.60s' has no faces", figure->boundary);
  const Extent extent = extent_of(table, &drawing->slice);
  const int along = axis_along(extent), axis = slice_axis(&drawing->slice, along);
  const Extent whole = {{{extent.low.x[along]}}, {{extent.high.x[along]}}};
  Choice choice;
  if (!axes_choose(figure->fields.count ? figure->fields : usual_field(table), table->columns,
                   table->name, &choice, error) ||
      !axes_set_window(drawing, figure, 1, whole, error))
    return false;
  drawing->panel[0].reversed =
      choice.count == 1 && !strcmp(choice.name[0], POINT_COEFFICIENT_NAMES[CP]);
  for (const BoundaryRow *row = table->row; row < table->row + table->rows; row++) {
    if (row->is_first) add_point(drawing, row, axis, &choice, false);
    add_point(drawing, row, axis, &choice, drawing_shows_abscissa(drawing, row->value[axis]));
  }
  const Title title = axes_title(drawing, figure->boundary, state);
  axes_set_labels(&drawing->gnuplot, &choice, figure->title ? figure->title : title.text,
                  table->name[axis], "");
  return axes_draw_plain_curves(drawing, figure, error);
}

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

/* Replaces the rows by the ends of short pieces of the curves in which a slice cuts the boundary,
 * in pairs. It interpolates between each face's Gauss points. */
static bool section_replace_rows(BoundaryTable *table, const State *state, const Slice *slice,
                                 Error *error) {
  BoundaryRow *row = POOL_TAKE(&table->pool, BoundaryRow, trace(table, state->space, slice, NULL));
  if (!pool_check(&table->pool, error)) return false;
  table->rows = trace(table, state->space, slice, row);
  table->row = row;
  return true;
}

static bool cut_table(BoundaryTable *table, const Figure *figure, const Slice *slice,
                      const State *state, Error *error) {
  if (state->mesh->dim < MAX_DIM || table->rows == 0) return true;
  return section_replace_rows(table, state, slice, error) &&
         (table->rows > 0 ||
          refuse(error,
                 "the plane %s does not cross the boundary '%.60s'; give a --slice that does",
                 slice->name, figure->boundary));
}

static bool draw_boundary(Drawing *drawing, const Figure *figure, Simulation *simulation,
                          Error *error) {
  State *state = &simulation->state;
  if (figure->solution) return refuse(error, "give only one of --solution and --boundary");
  if (state->mesh->dim == 1)
    return refuse(error, "in 1D a boundary is one point; list it with dyma-table --boundary");
  Extent whole;
  if (!axes_set_slice(drawing, figure, state, &whole, error) || !require_fluxes(simulation, error))
    return false;
  BoundaryTable *table = boundary_table_create(state, figure->boundary, false, error);
  const bool done = table && cut_table(table, figure, &drawing->slice, state, error) &&
                    draw_table(drawing, figure, table, state, error);
  boundary_table_destroy(table);
  return done;
}

bool figure_of_boundary(const Figure *figure, Simulation *simulation, Error *error) {
  Drawing drawing;
  const bool done =
      axes_begin(&drawing, figure, error) && draw_boundary(&drawing, figure, simulation, error);
  gnuplot_end(&drawing.gnuplot);
  return done;
}
