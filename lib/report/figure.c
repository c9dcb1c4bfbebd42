#include "report/figure.h"

#include <string.h>

#include "analysis/probes.h"
#include "report/drawing.h"

enum { MOST_CURVES = 8 };

/* Of a value: a range that is narrower than this shows only rounding. */
static const double FLAT = 1e-10;
/* Of the greatest value: where a logarithmic scale ends, unless a range is given. */
static const double DEEPEST = 1e-12;

/* The fields of a figure, as indices into a list of names. */
typedef struct {
  int count;
  int index[MOST_CURVES];
  const char *name[MOST_CURVES];
} Choice;

static bool refuse_field(const char *field, int count, const char *const *name, Error *error) {
  char list[ERROR_LENGTH / 2] = "";
  for (int k = 0; k < count; k++) {
    const size_t used = strlen(list);
    snprintf(list + used, sizeof list - used, "%s%s", k ? ", " : "", name[k]);
  }
  return refuse(error, "the file has no field '%s'; it has %s", field, list);
}

static bool choose(Words fields, int count, const char *const *name, Choice *choice, Error *error) {
  if (fields.count > MOST_CURVES) return refuse(error, "give at most %d fields", MOST_CURVES);
  choice->count = fields.count;
  for (int f = 0; f < fields.count; f++) {
    int k = 0;
    while (k < count && strcmp(name[k], fields.word[f]) != 0) k++;
    if (k == count) return refuse_field(fields.word[f], count, name, error);
    choice->index[f] = k;
    choice->name[f] = name[k];
  }
  return true;
}

static bool begin(Drawing *drawing, const Figure *figure, Error *error) {
  *drawing = (Drawing){.logarithmic = figure->logarithmic, .least = NAN, .most = NAN};
  return gnuplot_begin(&drawing->gnuplot, figure->path, figure->format, error);
}

/* A centred scale has 0 in its middle. */
static bool set_scale(Drawing *drawing, const Figure *figure, bool centred, Error *error) {
  const bool given = !isnan(figure->range[0]);
  if (isnan(drawing->least))
    return refuse(error, figure->logarithmic ? "no value is positive; leave out --log"
                                             : "there is no finite value to draw");
  const double size = fmax(fabs(drawing->least), fabs(drawing->most));
  double low = centred ? -size : drawing->least, high = centred ? size : drawing->most;
  if (figure->logarithmic) low = fmax(low, DEEPEST * high);
  if (high - low <= FLAT * size) {
    const double margin = size > 0 ? size / 10 : 1;
    low -= margin;
    high += margin;
  }
  Gnuplot *gnuplot = &drawing->gnuplot;
  gnuplot_set_number(gnuplot, "low", given ? figure->range[0] : low);
  gnuplot_set_number(gnuplot, "high", given ? figure->range[1] : high);
  gnuplot_set_integer(gnuplot, "range_given", given);
  gnuplot_set_integer(gnuplot, "logarithmic", figure->logarithmic);
  gnuplot_set_integer(gnuplot, "centred", centred);
  return true;
}

static void set_labels(Gnuplot *gnuplot, const Choice *choice, const char *title,
                       const char *abscissa, const char *prefix) {
  gnuplot_set_texts(gnuplot, "name", choice->count, choice->name);
  gnuplot_set_text(gnuplot, "title", title);
  gnuplot_set_text(gnuplot, "abscissa", abscissa);
  gnuplot_set_text(gnuplot, "prefix", prefix);
}

static bool choose_columns(const Figure *figure, const State *state, Choice *choice,
                           Columns *chosen, Error *error) {
  const Columns all = columns_of_figure(state);
  const char *name[MAX_COLUMNS];
  for (int k = 0; k < all.count; k++) name[k] = all.column[k].name;
  const char *const *usual = &name[MAX_DIM];
  if (!choose(figure->fields.count ? figure->fields : (Words){1, usual}, all.count, name, choice,
              error))
    return false;
  chosen->count = choice->count;
  for (int f = 0; f < choice->count; f++) chosen->column[f] = all.column[choice->index[f]];
  return state->mesh->dim == 1 || choice->count == 1 ||
         refuse(error, "a figure of a 2D state shows one field; give --field once");
}

static bool add_state(Drawing *drawing, const State *state, const Columns *columns,
                      const char *solution, Error *error) {
  const bool map = state->mesh->dim == 2;
  if (solution && (map || state->stage == STAGE_DIFFERENCE))
    return refuse(error, "--solution is drawn only beside a solution in 1D; use dyma-compare -o");
  if (map) return drawing_add_map(drawing, state, columns->column[0], error);
  gnuplot_set_integer(&drawing->gnuplot, "exact", solution != NULL);
  Pool pool = {0};
  Exact exact;
  const bool done =
      (!solution || exact_solution(&exact, solution, state, state->ledger.time, &pool, error)) &&
      drawing_add_curves(drawing, state, columns, solution ? &exact : NULL, error);
  pool_release(&pool);
  return done;
}

static bool set_window(Drawing *drawing, const Figure *figure, int dim, Extent whole,
                       Error *error) {
  if (figure->window && !window_parse(figure->window, dim, &whole, error))
    return failed_at(error, "--window %s", figure->window);
  drawing_set_window(drawing, whole);
  return true;
}

static bool frame_mesh(Drawing *drawing, const Figure *figure, const Mesh *mesh, Error *error) {
  Extent whole = mesh_extent(mesh);
  for (int cell = 0; mesh->bulge && cell < mesh->cell_count; cell++)
    for (int side = 0; side < MAX_SIDES; side++)
      extent_widen(&whole, mesh_map(mesh, cell, side_point(mesh->dim, side, 0)).at);
  return set_window(drawing, figure, mesh->dim, whole, error) &&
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
  if (!choose_columns(figure, state, &choice, &columns, error) ||
      !add_state(drawing, state, &columns, figure->solution, error))
    return false;
  const Column first = columns.column[0];
  const bool map = state->mesh->dim == 2, quantity = first.kind == COLUMN_QUANTITY;
  const bool difference = quantity && state->stage == STAGE_DIFFERENCE;
  const bool is_signed =
      difference || (quantity && quantity_is(&state->physics, first.index, FROM_GRADIENT));
  char time[32];
  snprintf(time, sizeof time, "t = %.6g", state->ledger.time);
  set_labels(&drawing->gnuplot, &choice, figure->title ? figure->title : time, "x",
             difference                       ? "difference in "
             : first.kind == COLUMN_MAGNITUDE ? "difference, "
                                              : "");
  return set_scale(drawing, figure, map && is_signed && !figure->logarithmic, error) &&
         gnuplot_draw(&drawing->gnuplot, map ? SCRIPT_MAP : SCRIPT_CURVES, figure->path, error);
}

bool figure_of_state(const Figure *figure, const State *state, Error *error) {
  Drawing drawing;
  const bool done =
      begin(&drawing, figure, error) && frame_mesh(&drawing, figure, state->mesh, error) &&
      (asks_for_mesh(figure, state) ? draw_mesh : draw_state)(&drawing, figure, state, error);
  gnuplot_end(&drawing.gnuplot);
  return done;
}

static bool draw_history(Drawing *drawing, const Figure *figure, const History *history,
                         Error *error) {
  static const char *const usual[] = {"e_model", "e_disc"};
  const double *time = history_column(history, "time");
  if (!time || history->rows == 0) return refuse(error, "the history holds no times");
  if (figure->solution) return refuse(error, "--solution needs a state, not a history");
  Choice choice;
  if (!choose(figure->fields.count ? figure->fields : (Words){2, usual}, history->columns,
              history->name, &choice, error))
    return false;
  Gnuplot *gnuplot = &drawing->gnuplot;
  const double first = time[0], last = time[history->rows - 1];
  const Extent whole = {{{first}}, {{last > first ? last : first + 1}}};
  if (!set_window(drawing, figure, 1, whole, error)) return false;
  for (size_t row = 0; row < history->rows; row++) {
    if (time[row] < drawing->window.low.x[0] || time[row] > drawing->window.high.x[0]) continue;
    fwrite(&time[row], sizeof *time, 1, gnuplot->data);
    for (int f = 0; f < choice.count; f++)
      drawing_add_value(drawing, history->value[choice.index[f]][row]);
  }
  gnuplot_set_integer(gnuplot, "models", 0);
  gnuplot_set_integer(gnuplot, "exact", 0);
  set_labels(gnuplot, &choice, figure->title ? figure->title : "", "t", "");
  return set_scale(drawing, figure, false, error) &&
         gnuplot_draw(gnuplot, SCRIPT_CURVES, figure->path, error);
}

bool figure_of_history(const Figure *figure, const History *history, Error *error) {
  Drawing drawing;
  const bool done =
      begin(&drawing, figure, error) && draw_history(&drawing, figure, history, error);
  gnuplot_end(&drawing.gnuplot);
  return done;
}
