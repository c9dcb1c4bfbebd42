/* The columns of a history, over the time of a run or the iterations of a steady solve. */
#include <string.h>

#include "report/figure.h"

static bool is_of_steady_solve(const History *history) {
  return history_column(history, "linear_iterations");
}

static bool has_finite_value(const History *history, const char *name) {
  const double *value = history_column(history, name);
  for (size_t row = 0; value && row < history->rows; row++)
    if (isfinite(value[row])) return true;
  return false;
}

static Words usual_fields(const Figure *figure, const History *history) {
  static const char *const of_run[] = {"e_model", "e_disc"};
  static const char *const of_steady_solve[] = {"residual", "drag", "lift"};
  if (!is_of_steady_solve(history)) return (Words){2, of_run};
  return (Words){!figure->logarithmic && has_finite_value(history, "drag") ? 3 : 1,
                 of_steady_solve};
}

/* In a steady solve these span many decades, so each has a logarithmic panel of its own. */
static const char *const SET_APART[MOST_PANELS - 1] = {"residual", "cfl"};

static int group_of(const char *field) {
  int group = 0;
  while (group < MOST_PANELS - 1 && strcmp(field, SET_APART[group]) != 0) group++;
  return group;
}

/* Puts the fields in the order of their panels. */
static void share_among_panels(Drawing *drawing, const Figure *figure, Choice *choice) {
  const Choice given = *choice;
  drawing->panels = choice->count = 0;
  for (int group = 0; group < MOST_PANELS; group++) {
    const int first = choice->count;
    for (int f = 0; f < given.count; f++) {
      if (group_of(given.name[f]) != group) continue;
      choice->index[choice->count] = given.index[f];
      choice->name[choice->count++] = given.name[f];
    }
    if (choice->count > first)
      drawing->panel[drawing->panels++] =
          panel_from(first, figure->logarithmic || group < MOST_PANELS - 1);
  }
}

static void add_rows(Drawing *drawing, const History *history, const double *abscissa,
                     const Choice *choice) {
  for (size_t row = 0; row < history->rows; row++) {
    if (!drawing_shows_abscissa(drawing, abscissa[row])) continue;
    fwrite(&abscissa[row], sizeof *abscissa, 1, drawing->gnuplot.data);
    for (int f = 0; f < choice->count; f++)
      drawing_add_value(drawing, f, history->value[choice->index[f]][row]);
  }
}

static bool draw_history(Drawing *drawing, const Figure *figure, const History *history,
                         Error *error) {
  const bool is_steady = is_of_steady_solve(history);
  const double *abscissa = history_column(history, is_steady ? "step" : "time");
  if (!abscissa || history->rows == 0)
    return refuse(error, "the history holds no %s", is_steady ? "steps" : "times");
  if (figure->solution || figure->boundary)
    return refuse(error, "--%s needs a state, not a history",
                  figure->solution ? "solution" : "boundary");
  Choice choice;
  if (!axes_choose(figure->fields.count ? figure->fields : usual_fields(figure, history),
                   history->columns, history->name, &choice, error))
    return false;
  if (is_steady) share_among_panels(drawing, figure, &choice);
  const double first = abscissa[0], last = abscissa[history->rows - 1];
  const Extent whole = {{{first}}, {{last > first ? last : first + 1}}};
  if (!axes_set_window(drawing, figure, 1, whole, error)) return false;
  add_rows(drawing, history, abscissa, &choice);
  axes_set_labels(&drawing->gnuplot, &choice, figure->title ? figure->title : "",
                  is_steady ? "iteration" : "t", "");
  return axes_draw_plain_curves(drawing, figure, error);
}

bool figure_of_history(const Figure *figure, const History *history, Error *error) {
  Drawing drawing;
  const bool done =
      axes_begin(&drawing, figure, error) && draw_history(&drawing, figure, history, error);
  gnuplot_end(&drawing.gnuplot);
  return done;
}
