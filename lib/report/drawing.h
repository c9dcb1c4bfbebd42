/* The numbers of a figure, on their way to gnuplot. The scripts say what they expect. */
#pragma once

#include "columns/columns.h"
#include "report/gnuplot.h"
#include "report/slice.h"

/* A scale, with the curves from its first up to the next panel's. A map has one. */
typedef struct {
  int first_curve;
  bool logarithmic, reversed;
  double least, most; /* of the values so far that the scale can show */
  double low, high;   /* its ends, once the scales are set */
} Panel;

static inline Panel panel_from(int first_curve, bool logarithmic) {
  return (Panel){.first_curve = first_curve, .logarithmic = logarithmic, .least = NAN, .most = NAN};
}

enum { MOST_PANELS = 3, MOST_PIXELS = 2000 /* along a side of the plane */ };

typedef struct {
  Gnuplot gnuplot;
  Slice slice;   /* of a state */
  Extent window; /* what is shown of the plane, or of the abscissa */
  int panels;
  Panel panel[MOST_PANELS]; /* from the top */
} Drawing;

void drawing_name_axes(Drawing *drawing);
void drawing_set_window(Drawing *drawing, Extent window);

/* Whether the window shows a part of any cell. */
bool drawing_shows(const Drawing *drawing, const Mesh *mesh);

static inline bool drawing_shows_abscissa(const Drawing *drawing, double abscissa) {
  return abscissa >= drawing->window.low.x[0] && abscissa <= drawing->window.high.x[0];
}

/* Writes a number of a curve, which the scale of its panel has to cover. */
void drawing_add_value(Drawing *drawing, int curve, double value);

/* The models of a state, under the names that figures give them; and those that a figure shows. */
Columns drawing_models(const State *state);
void drawing_name_models(Drawing *drawing, int count, const Column *model);

/* Writes the columns of a 1D state and its model, beside those of an exact solution unless that is
 * NULL. */
bool drawing_add_curves(Drawing *drawing, const Simulation *simulation, const Columns *columns,
                        const Exact *exact, Error *error);

/* Writes the edges of the cells of a 2D mesh, or those that the slice cuts out of a 3D one. */
void drawing_add_mesh(Drawing *drawing, const Mesh *mesh);
