#include "report/axes.h"

#include <string.h>

#include "analysis/coefficients.h"
#include "analysis/probes.h"
#include "analysis/row.h"

/* Of a value: a range that is narrower than this shows only rounding. */
static const double FLAT = 1e-10;
/* Of the greatest value: where the scale of --log ends, unless a range is given. */
static const double DEEPEST = 1e-12;

static bool refuse_field(const char *field, int count, const char *const *name, Error *error) {
  const char *reason = coefficient_absence(field, count, name);
  if (reason) return refuse(error, "the file has no field '%s': %s", field, reason);
  char list[ERROR_LENGTH / 2] = "";
  for (int k = 0; k < count; k++) {
    const size_t used = strlen(list);
    snprintf(list + used, sizeof list - used, "%s%s", k ? ", " : "", name[k]);
  }
  return refuse(error, "the file has no field '%s'; it has %s", field, list);
}

bool axes_choose(Words fields, int count, const char *const *name, Choice *choice, Error *error) {
  if (fields.count > MOST_CURVES) return refuse(error, "give at most %d fields", MOST_CURVES);
  choice->count = fields.count;
  for (int f = 0; f < fields.count; f++) {
    const int k = column_index(fields.word[f], count, name);
    if (k == NONE) return refuse_field(fields.word[f], count, name, error);
    choice->index[f] = k;
    choice->name[f] = name[k];
  }
  return true;
}

bool axes_begin(Drawing *drawing, const Figure *figure, Error *error) {
  *drawing = (Drawing){.panels = 1, .panel = {panel_from(0, figure->logarithmic)}};
  return gnuplot_begin(&drawing->gnuplot, figure->path, figure->format, error);
}

/* The box round the vertices and the middles of curved cells. */
static Extent box_round(const Mesh *mesh) {
  Extent whole = mesh_extent(mesh);
  for (int cell = 0; mesh->bulge && cell < mesh->cell_count; cell++)
    for (int k = 0; k < middle_count(mesh->dim); k++)
      extent_widen(&whole, mesh_map(mesh, cell, middle_point(mesh->dim, k)).at);
  return whole;
}

bool axes_set_slice(Drawing *drawing, const Figure *figure, const State *state, Extent *whole,
                    Error *error) {
  const Extent box = box_round(state->mesh);
  if (!slice_choose(&drawing->slice, figure->slice, state, box, error))
    return failed_at(error, "--slice %s", figure->slice);
  *whole =
      (Extent){slice_project(&drawing->slice, box.low), slice_project(&drawing->slice, box.high)};
  drawing_name_axes(drawing);
  return true;
}

Title axes_title(const Drawing *drawing, const char *subject, const State *state) {
  static const char comma[] = ",  ";
  const char *plane = drawing->slice.name;
  Title title;
  const int length = snprintf(title.text, sizeof title.text, "%.80s%s%s", subject,
                              *subject && *plane ? comma : "", plane);
  if (state->space)
    snprintf(title.text + length, sizeof title.text - length, "%st = %.6g", length ? comma : "",
             state->time);
  return title;
}

bool axes_set_window(Drawing *drawing, const Figure *figure, int dim, Extent whole, Error *error) {
  char axes[] = "X\0";
  for (int k = 0; dim > 1 && k < dim; k++) axes[k] = "XYZ"[slice_axis(&drawing->slice, k)];
  if (figure->window && !window_parse(figure->window, axes, &whole, error))
    return failed_at(error, "--window %s", figure->window);
  drawing_set_window(drawing, whole);
  return true;
}

static void fit_scale(const Panel *panel, const Figure *figure, bool centred, double *low,
                      double *high) {
  const double size = fmax(fabs(panel->least), fabs(panel->most));
  *low = centred ? -size : panel->least;
  *high = centred ? size : panel->most;
  if (figure->logarithmic) *low = fmax(*low, DEEPEST * *high);
  if (*high - *low > FLAT * size) return;
  const double margin = size > 0 ? size / 10 : 1;
  *low -= margin;
  *high += margin;
}

static bool check_panel(const Panel *panel, const Figure *figure, Error *error) {
  if (!isnan(panel->least)) return true;
  return refuse(error, figure->logarithmic  ? "no value is positive; leave out --log"
                       : panel->logarithmic ? "no value is positive, as a logarithmic scale needs"
                                            : "there is no finite value to draw");
}

bool axes_set_scales(Drawing *drawing, const Figure *figure, bool centred, Error *error) {
  double low[MOST_PANELS], high[MOST_PANELS], logarithmic[MOST_PANELS], reversed[MOST_PANELS],
      first[MOST_PANELS];
  for (int p = 0; p < drawing->panels; p++) {
    const Panel *panel = &drawing->panel[p];
    if (!check_panel(panel, figure, error)) return false;
    fit_scale(panel, figure, centred, &low[p], &high[p]);
    logarithmic[p] = panel->logarithmic;
    reversed[p] = panel->reversed;
    first[p] = panel->first_curve + 1;
  }
  const bool given = !isnan(figure->range[0]);
  if (given && drawing->panel[0].logarithmic && figure->range[0] <= 0)
    return refuse(error, "--range: this scale is logarithmic, so the range must be positive");
  if (given) {
    low[0] = figure->range[0];
    high[0] = figure->range[1];
  }
  for (int p = 0; p < drawing->panels; p++) {
    drawing->panel[p].low = low[p];
    drawing->panel[p].high = high[p];
  }
  Gnuplot *gnuplot = &drawing->gnuplot;
  gnuplot_set_numbers(gnuplot, "low", drawing->panels, low);
  gnuplot_set_numbers(gnuplot, "high", drawing->panels, high);
  gnuplot_set_numbers(gnuplot, "logarithmic", drawing->panels, logarithmic);
  gnuplot_set_numbers(gnuplot, "reversed", drawing->panels, reversed);
  gnuplot_set_numbers(gnuplot, "first_curve", drawing->panels, first);
  gnuplot_set_integer(gnuplot, "range_given", given);
  gnuplot_set_integer(gnuplot, "centred", centred);
  return true;
}

void axes_set_labels(Gnuplot *gnuplot, const Choice *choice, const char *title,
                     const char *abscissa, const char *prefix) {
  gnuplot_set_texts(gnuplot, "name", choice->count, choice->name);
  gnuplot_set_text(gnuplot, "title", title);
  gnuplot_set_text(gnuplot, "abscissa", abscissa);
  gnuplot_set_text(gnuplot, "prefix", prefix);
}

bool axes_draw_plain_curves(Drawing *drawing, const Figure *figure, Error *error) {
  gnuplot_set_integer(&drawing->gnuplot, "models", 0);
  gnuplot_set_integer(&drawing->gnuplot, "exact", 0);
  return axes_set_scales(drawing, figure, false, error) &&
         gnuplot_draw(&drawing->gnuplot, SCRIPT_CURVES, figure->path, error);
}
