/* The options of a figure, and what all figures make of them: the fields, the window, the scales
 * and the labels. */
#pragma once

#include "base/command.h"
#include "report/drawing.h"

typedef struct {
  const char *path, *format; /* as gnuplot_begin takes them */
  Words fields;              /* none for the usual ones */
  const char *title;         /* or NULL */
  const char *solution;      /* the name of an exact solution to draw as well, or NULL */
  const char *boundary;      /* along which to draw a state, or NULL */
  const char *window;        /* as window_parse reads it, or NULL for all */
  const char *slice;         /* as slice_choose reads it, or NULL */
  bool logarithmic;
  int contours;     /* on a map: how many, or 0 */
  bool streamlines; /* likewise */
  double range[2];  /* or NaN */
} Figure;

enum { MOST_CURVES = 8 };

/* The fields of a figure, as indices into a list of names. */
typedef struct {
  int count;
  int index[MOST_CURVES];
  const char *name[MOST_CURVES];
} Choice;

bool axes_choose(Words fields, int count, const char *const *name, Choice *choice, Error *error);

/* With one panel. Call gnuplot_end afterwards, even if this fails. */
bool axes_begin(Drawing *drawing, const Figure *figure, Error *error);

/* For a state of any dimension. `whole` gets the box round its mesh, in the slice's coordinates. */
bool axes_set_slice(Drawing *drawing, const Figure *figure, const State *state, Extent *whole,
                    Error *error);

typedef struct {
  char text[160];
} Title;

/* The usual one: the subject, which may be empty, the slice and the time. */
Title axes_title(const Drawing *drawing, const char *subject, const State *state);

/* On the abscissa for a `dim` of 1, and in the slice for 2. */
bool axes_set_window(Drawing *drawing, const Figure *figure, int dim, Extent whole, Error *error);

/* Once all values are written. A centred scale has 0 in its middle. The figure's range is that of
 * the first panel. */
bool axes_set_scales(Drawing *drawing, const Figure *figure, bool centred, Error *error);

void axes_set_labels(Gnuplot *gnuplot, const Choice *choice, const char *title,
                     const char *abscissa, const char *prefix);

/* Sets the scales and draws curves that have no model and no exact solution. */
bool axes_draw_plain_curves(Drawing *drawing, const Figure *figure, Error *error);
