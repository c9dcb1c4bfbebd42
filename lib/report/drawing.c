#include "report/drawing.h"
#include "mesh/plane.h"

/* About one point to a pixel. */
enum { CURVE_POINTS = 2000 };

/* Of a curved edge. */
enum { MOST_PIECES = 64 };

void drawing_add_value(Drawing *drawing, int curve, double value) {
  Panel *panel = &drawing->panel[drawing->panels - 1];
  while (curve < panel->first_curve) panel--;
  if (!isfinite(value) || (panel->logarithmic && value <= 0)) value = NAN;
  panel->least = fmin(panel->least, value);
  panel->most = fmax(panel->most, value);
  fwrite(&value, sizeof value, 1, drawing->gnuplot.data);
}

Columns drawing_models(const State *state) {
  if (!state_switches_heat_apart(state)) return (Columns){1, {{"model", COLUMN_MODEL, 0}}};
  return (Columns){2, {{"viscosity", COLUMN_MODEL, 0}, {"heat", COLUMN_MODEL, 1}}};
}

void drawing_name_models(Drawing *drawing, int count, const Column *model) {
  Gnuplot *gnuplot = &drawing->gnuplot;
  const char *name[MAX_PROCESSES];
  for (int k = 0; k < count; k++) name[k] = model[k].name;
  if (count > 0) gnuplot_set_texts(gnuplot, "model_name", count, name);
  gnuplot_set_integer(gnuplot, "models", count);
}

void drawing_name_axes(Drawing *drawing) {
  static const char *const name[MAX_DIM] = {"x", "y", "z"};
  gnuplot_set_text(&drawing->gnuplot, "x_name", name[slice_axis(&drawing->slice, 0)]);
  gnuplot_set_text(&drawing->gnuplot, "y_name", name[slice_axis(&drawing->slice, 1)]);
}

void drawing_set_window(Drawing *drawing, Extent window) {
  drawing->window = window;
  gnuplot_set_number(&drawing->gnuplot, "x_low", window.low.x[0]);
  gnuplot_set_number(&drawing->gnuplot, "x_high", window.high.x[0]);
  gnuplot_set_number(&drawing->gnuplot, "y_low", window.low.x[1]);
  gnuplot_set_number(&drawing->gnuplot, "y_high", window.high.x[1]);
}

static bool shows_cell(const Drawing *drawing, const Mesh *mesh, int cell) {
  const Extent box = cell_box(mesh, cell), *window = &drawing->window;
  const Point low = slice_project(&drawing->slice, box.low),
              high = slice_project(&drawing->slice, box.high);
  for (int d = 0; d < mesh->dim && d < PLANE; d++)
    if (high.x[d] <= window->low.x[d] || low.x[d] >= window->high.x[d]) return false;
  return slice_meets(&drawing->slice, box);
}

static int shown_cells(const Drawing *drawing, const Mesh *mesh) {
  int count = 0;
  for (int cell = 0; cell < mesh->cell_count; cell++) count += shows_cell(drawing, mesh, cell);
  return count;
}

bool drawing_shows(const Drawing *drawing, const Mesh *mesh) {
  return shown_cells(drawing, mesh) > 0;
}

static double cell_end(const Mesh *mesh, int cell, int side) {
  return mesh_map(mesh, cell, side_point(mesh->dim, side, ORIGIN)).at.x[0];
}

/* A box for each run of cells with one model, so that no seams show. */
static void add_strips(Drawing *drawing, const State *state) {
  const Gnuplot *gnuplot = &drawing->gnuplot;
  const Mesh *mesh = state->mesh;
  const Columns models = drawing_models(state);
  drawing_name_models(drawing, models.count, models.column);
  fputs("$strips << END\n", gnuplot->commands);
  for (int p = 0; p < models.count; p++)
    for (int first = 0, cell = 0; cell < mesh->cell_count; cell++) {
      const double model = cell_entry(state->space, state->model[p], 1, cell, 0);
      if (cell + 1 < mesh->cell_count &&
          cell_entry(state->space, state->model[p], 1, cell + 1, 0) == model)
        continue;
      fprintf(gnuplot->commands, "%d %.17g %.17g %g\n", p + 1, cell_end(mesh, first, 0),
              cell_end(mesh, cell, 1), model);
      first = cell + 1;
    }
  fputs("END\n", gnuplot->commands);
}

static bool add_curve_point(Drawing *drawing, const Simulation *simulation, const Columns *columns,
                            const Exact *exact, Location location, Error *error) {
  const Point at = mesh_map(simulation->state.mesh, location.cell, location.reference).at;
  fwrite(&at.x[0], sizeof at.x[0], 1, drawing->gnuplot.data);
  double value[MAX_COLUMNS];
  columns_at(simulation, columns, location, value);
  for (int k = 0; k < columns->count; k++) drawing_add_value(drawing, k, value[k]);
  if (!exact) return true;
  Quantities quantities;
  if (!exact_quantities(exact, &simulation->state.physics, at, &quantities, error)) return false;
  for (int k = 0; k < columns->count; k++) {
    const Column column = columns->column[k];
    const bool known = column.kind == COLUMN_QUANTITY || column.kind == COLUMN_RECONSTRUCTION;
    drawing_add_value(drawing, k, known ? quantities.of[column.index] : (double)NAN);
  }
  return true;
}

bool drawing_add_curves(Drawing *drawing, const Simulation *simulation, const Columns *columns,
                        const Exact *exact, Error *error) {
  const State *state = &simulation->state;
  const Mesh *mesh = state->mesh;
  const int pieces =
      state->settings->scheme.degree + CURVE_POINTS / (1 + shown_cells(drawing, mesh));
  add_strips(drawing, state);
  for (int cell = 0; cell < mesh->cell_count; cell++)
    for (int i = 0; i <= pieces && shows_cell(drawing, mesh, cell); i++) {
      const Location location = {cell, {{2.0 * i / pieces - 1, 0}}};
      if (!add_curve_point(drawing, simulation, columns, exact, location, error)) return false;
    }
  return true;
}

static double pixel_size(const Drawing *drawing) {
  return point_distance(drawing->window.low, drawing->window.high) / MOST_PIXELS;
}

static void add_vertex(Drawing *drawing, const Mesh *mesh, int cell, int side, Point along) {
  const Point at = mesh_map(mesh, cell, side_point(mesh->dim, side, along)).at;
  fwrite(slice_project(&drawing->slice, at).x, sizeof(double), PLANE, drawing->gnuplot.data);
}

static void end_line(Drawing *drawing) {
  fwrite((double[]){NAN, NAN}, sizeof(double), PLANE, drawing->gnuplot.data);
}

/* A parabola in n pieces strays from its polygon by its bulge over n². */
static void add_edge(Drawing *drawing, const Mesh *mesh, int cell, int side) {
  const double bulge = mesh->bulge ? point_length(mesh_bulge(mesh, cell)[side]) : 0;
  const int pieces = (int)fmin(MOST_PIECES, 1 + sqrt(bulge / pixel_size(drawing)));
  for (int i = 0; i <= pieces; i++)
    add_vertex(drawing, mesh, cell, side, (Point){{2.0 * i / pieces - 1}});
  end_line(drawing);
}

/* The cut of a warped side is curved, but by less than the cell's size. */
static void add_cut(Drawing *drawing, const Mesh *mesh, int cell, int side) {
  const Extent box = cell_box(mesh, cell);
  const double bulge = mesh_cell_is_affine(mesh, cell) ? 0 : point_distance(box.low, box.high);
  const int steps = (int)fmin(MOST_CUT_STEPS, 1 + sqrt(bulge / pixel_size(drawing)));
  Cut cut;
  slice_cut(&drawing->slice, mesh, cell, side, steps, &cut);
  for (int k = 0; k < cut.count; k++) {
    for (int e = 0; e < 2; e++) add_vertex(drawing, mesh, cell, side, cut.end[k][e]);
    end_line(drawing);
  }
}

/* Each edge once. The two sides of a periodic face are two edges. */
void drawing_add_mesh(Drawing *drawing, const Mesh *mesh) {
  for (int cell = 0; cell < mesh->cell_count; cell++) {
    if (!shows_cell(drawing, mesh, cell)) continue;
    for (int side = 0; side < mesh_sides(mesh); side++)
      if (mesh_role(mesh, cell, side) == MINUS || !side_is_inner(mesh, cell, side))
        (mesh->dim == MAX_DIM ? add_cut : add_edge)(drawing, mesh, cell, side);
  }
}
