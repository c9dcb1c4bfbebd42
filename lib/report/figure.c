#include "report/figure.h"

#include <string.h>

#include "report/map.h"

static bool choose_columns(const Figure *figure, const Simulation *simulation, Choice *choice,
                           Columns *chosen, Error *error) {
  const State *state = &simulation->state;
  const Columns all = columns_of_figure(simulation);
  const char *name[MAX_COLUMNS];
  for (int k = 0; k < all.count; k++) name[k] = all.column[k].name;
  const char *const *usual = &name[listed_coordinates(state->mesh->dim)];
  if (!axes_choose(figure->fields.count ? figure->fields : (Words){1, usual}, all.count, name,
                   choice, error))
    return false;
  chosen->count = choice->count;
  for (int f = 0; f < choice->count; f++) chosen->column[f] = all.column[choice->index[f]];
  for (int f = 0; f < choice->count; f++)
    if (column_is_average(chosen->column[f]) && simulation->averages.span == 0)
      return refuse(error, "%s has no values yet: no step has been taken after t = %g",
                    choice->name[f], fmax(state->settings->output.average_from, state->time));
  return state->mesh->dim == 1 || choice->count == 1 ||
         refuse(error, "a figure of a %dD state shows one field; give --field once",
                state->mesh->dim);
}

static bool add_curves(Drawing *drawing, const Figure *figure, const Simulation *simulation,
                       const Columns *columns, Error *error) {
  const char *solution = figure->solution;
  gnuplot_set_integer(&drawing->gnuplot, "exact", solution != NULL);
  Pool pool = {0};
  Exact exact;
  const bool done =
      (!solution || exact_solution(&exact, solution, &simulation->state, simulation->state.time,
                                   &pool, error)) &&
      drawing_add_curves(drawing, simulation, columns, solution ? &exact : NULL, error) &&
      axes_set_scales(drawing, figure, false, error);
  pool_release(&pool);
  return done;
}

static bool refuse_view(const Figure *figure, const Drawing *drawing, Error *error) {
  if (figure->window) return refuse(error, "--window %s: it is outside the mesh", figure->window);
  return refuse(error, "the plane %s cuts no cell; choose another --slice", drawing->slice.name);
}

static bool frame_mesh(Drawing *drawing, const Figure *figure, const State *state, Error *error) {
  Extent whole;
  return axes_set_slice(drawing, figure, state, &whole, error) &&
         axes_set_window(drawing, figure, state->mesh->dim == 1 ? 1 : 2, whole, error) &&
         (drawing_shows(drawing, state->mesh) || refuse_view(figure, drawing, error));
}

static bool draw_mesh(Drawing *drawing, const Figure *figure, const State *state, Error *error) {
  if (state->mesh->dim == 1)
    return refuse(error, "only a 2D or 3D mesh is drawn; in 1D, give --field level for a solution");
  char cells[32];
  snprintf(cells, sizeof cells, "%d cells", state->mesh->cell_count);
  const Title title = axes_title(drawing, cells, state);
  gnuplot_set_text(&drawing->gnuplot, "title", figure->title ? figure->title : title.text);
  drawing_add_mesh(drawing, state->mesh);
  if (ftell(drawing->gnuplot.data) == 0) return refuse_view(figure, drawing, error);
  return gnuplot_draw(&drawing->gnuplot, SCRIPT_MESH, figure->path, error);
}

/* In 3D the vorticity itself is a size, and only its components have a sign. */
static bool is_signed_gradient(const Physics *physics, int quantity) {
  return quantity_is(physics, quantity, FROM_GRADIENT) &&
         (physics->dim < MAX_DIM || strcmp(physics->quantity[quantity].name, "vorticity") != 0);
}

static bool asks_for_mesh(const Figure *figure, const Simulation *simulation) {
  if (figure->fields.count == 0)
    return simulation->phase == PHASE_MESH && simulation->state.mesh->dim > 1;
  return figure->fields.count == 1 && strcmp(figure->fields.word[0], "mesh") == 0;
}

static bool draw_state(Drawing *drawing, const Figure *figure, const Simulation *simulation,
                       Error *error) {
  const State *state = &simulation->state;
  Choice choice;
  Columns columns = {0};
  if (simulation->phase == PHASE_MESH) return simulation_require(simulation, PHASE_SOLUTION, error);
  if (!choose_columns(figure, simulation, &choice, &columns, error)) return false;
  const Column first = columns.column[0];
  const bool map = state->mesh->dim > 1, quantity = first.kind == COLUMN_QUANTITY;
  if (figure->solution && (map || simulation->phase == PHASE_DIFFERENCE))
    return refuse(error, "--solution is drawn only beside a solution in 1D; use dyma-compare -o");
  const bool difference = quantity && simulation->phase == PHASE_DIFFERENCE;
  const bool is_signed = difference || ((quantity || first.kind == COLUMN_MEAN) &&
                                        is_signed_gradient(&state->physics, first.index));
  const Title title = axes_title(drawing, "", state);
  axes_set_labels(&drawing->gnuplot, &choice, figure->title ? figure->title : title.text, "x",
                  difference                       ? "difference in "
                  : first.kind == COLUMN_MAGNITUDE ? "difference, "
                                                   : "");
  return (map ? map_add(drawing, figure, simulation, first, is_signed && !figure->logarithmic,
                        error)
              : add_curves(drawing, figure, simulation, &columns, error)) &&
         gnuplot_draw(&drawing->gnuplot, map ? SCRIPT_MAP : SCRIPT_CURVES, figure->path, error);
}

bool figure_is_map(const Figure *figure, const Simulation *simulation) {
  return simulation->state.mesh->dim > 1 && !figure->boundary && !asks_for_mesh(figure, simulation);
}

bool figure_of_state(const Figure *figure, const Simulation *simulation, Error *error) {
  Drawing drawing;
  const bool done =
      axes_begin(&drawing, figure, error) &&
      frame_mesh(&drawing, figure, &simulation->state, error) &&
      (asks_for_mesh(figure, simulation) ? draw_mesh(&drawing, figure, &simulation->state, error)
                                         : draw_state(&drawing, figure, simulation, error));
  gnuplot_end(&drawing.gnuplot);
  return done;
}
