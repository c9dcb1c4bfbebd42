#include "report/figure.h"

#include <string.h>

#include "report/axes.h"
#include "report/map.h"
#include "space/averages.h"

static bool choose_columns(const Figure *figure, const State *state, Choice *choice,
                           Columns *chosen, Error *error) {
  const Columns all = columns_of_figure(state);
  const char *name[MAX_COLUMNS];
  for (int k = 0; k < all.count; k++) name[k] = all.column[k].name;
  const char *const *usual = &name[listed_coordinates(state->mesh->dim)];
  if (!axes_choose(figure->fields.count ? figure->fields : (Words){1, usual}, all.count, name,
                   choice, error))
    return false;
  chosen->count = choice->count;
  for (int f = 0; f < choice->count; f++) chosen->column[f] = all.column[choice->index[f]];
  for (int f = 0; f < choice->count; f++)
    if (column_is_average(chosen->column[f]) && !state_has_averages(state))
      return refuse(error, "%s has no values yet: no step has been taken after t = %g",
                    choice->name[f],
                    fmax(state->settings->output.average_from, state->ledger.time));
  return state->mesh->dim == 1 || choice->count == 1 ||
         refuse(error, "a figure of a 2D state shows one field; give --field once");
}

static bool add_curves(Drawing *drawing, const Figure *figure, const State *state,
                       const Columns *columns, Error *error) {
  const char *solution = figure->solution;
  gnuplot_set_integer(&drawing->gnuplot, "exact", solution != NULL);
  Pool pool = {0};
  Exact exact;
  const bool done =
      (!solution || exact_solution(&exact, solution, state, state->ledger.time, &pool, error)) &&
      drawing_add_curves(drawing, state, columns, solution ? &exact : NULL, error) &&
      axes_set_scales(drawing, figure, false, error);
  pool_release(&pool);
  return done;
}

static bool frame_mesh(Drawing *drawing, const Figure *figure, const Mesh *mesh, Error *error) {
  Extent whole = mesh_extent(mesh);
  for (int cell = 0; mesh->bulge && cell < mesh->cell_count; cell++)
    for (int side = 0; side < mesh_sides(mesh); side++)
      extent_widen(&whole, mesh_map(mesh, cell, side_point(mesh->dim, side, ORIGIN)).at);
  return axes_set_window(drawing, figure, mesh->dim, whole, error) &&
         (drawing_shows(drawing, mesh) ||
          refuse(error, "--window %s: it is outside the mesh", figure->window));
}

static bool draw_mesh(Drawing *drawing, const Figure *figure, const State *state, Error *error) {
  if (state->mesh->dim == 1)
    return refuse(error, "only a 2D mesh is drawn; in 1D, give --field level for a solution");
  char title[64];
  const int length = snprintf(title, sizeof title, "%d cells", state->mesh->cell_count);
  if (state->stage != STAGE_MESH)
    snprintf(title + length, sizeof title - length, ",  t = %.6g", state->ledger.time);
  gnuplot_set_text(&drawing->gnuplot, "title", figure->title ? figure->title : title);
  drawing_add_mesh(drawing, state->mesh);
  return gnuplot_draw(&drawing->gnuplot, SCRIPT_MESH, figure->path, error);
}

static bool asks_for_mesh(const Figure *figure, const State *state) {
  if (figure->fields.count == 0) return state->stage == STAGE_MESH && state->mesh->dim == 2;
  return figure->fields.count == 1 && strcmp(figure->fields.word[0], "mesh") == 0;
}

static bool draw_state(Drawing *drawing, const Figure *figure, const State *state, Error *error) {
  Choice choice;
  Columns columns = {0};
  if (state->stage == STAGE_MESH) return state_require(state, STAGE_SOLUTION, error);
  if (!choose_columns(figure, state, &choice, &columns, error)) return false;
  const Column first = columns.column[0];
  const bool map = state->mesh->dim == 2, quantity = first.kind == COLUMN_QUANTITY;
  if (figure->solution && (map || state->stage == STAGE_DIFFERENCE))
    return refuse(error, "--solution is drawn only beside a solution in 1D; use dyma-compare -o");
  const bool difference = quantity && state->stage == STAGE_DIFFERENCE;
  const bool is_signed = difference || ((quantity || first.kind == COLUMN_MEAN) &&
                                        quantity_is(&state->physics, first.index, FROM_GRADIENT));
  char time[32];
  snprintf(time, sizeof time, "t = %.6g", state->ledger.time);
  axes_set_labels(&drawing->gnuplot, &choice, figure->title ? figure->title : time, "x",
                  difference                       ? "difference in "
                  : first.kind == COLUMN_MAGNITUDE ? "difference, "
                                                   : "");
  return (map ? map_add(drawing, figure, state, first, is_signed && !figure->logarithmic, error)
              : add_curves(drawing, figure, state, &columns, error)) &&
         gnuplot_draw(&drawing->gnuplot, map ? SCRIPT_MAP : SCRIPT_CURVES, figure->path, error);
}

bool figure_is_map(const Figure *figure, const State *state) {
  return state->mesh->dim > 1 && !figure->boundary && !asks_for_mesh(figure, state);
}

bool figure_of_state(const Figure *figure, const State *state, Error *error) {
  Drawing drawing;
  const bool done =
      axes_begin(&drawing, figure, error) && frame_mesh(&drawing, figure, state->mesh, error) &&
      (asks_for_mesh(figure, state) ? draw_mesh : draw_state)(&drawing, figure, state, error);
  gnuplot_end(&drawing.gnuplot);
  return done;
}
