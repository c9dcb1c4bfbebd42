/* The columns of a boundary's table, over a coordinate of the plane; in 3D, along its cut with the
 * slice. */
#include <string.h>

#include "analysis/boundary_table.h"
#include "report/figure.h"
#include "report/section.h"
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
