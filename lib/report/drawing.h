/* The numbers of a figure, on their way to gnuplot. The scripts say what they expect. */
#pragma once

#include "analysis/columns.h"
#include "exact/exact.h"
#include "report/gnuplot.h"

typedef struct {
  Gnuplot gnuplot;
  Extent window; /* what is shown of the plane, or of the abscissa */
  bool logarithmic;
  double least, most; /* of the values so far that the scale can show */
} Drawing;

void drawing_set_window(Drawing *drawing, Extent window);

/* Whether the window shows a part of any cell. */
bool drawing_shows(const Drawing *drawing, const Mesh *mesh);

/* Writes a number that the scale has to cover. */
void drawing_add_value(Drawing *drawing, double value);

/* These write the columns of a state and its model: curves in 1D, beside those of an exact
 * solution unless that is NULL, and a map of one column in 2D. */
bool drawing_add_curves(Drawing *drawing, const State *state, const Columns *columns,
                        const Exact *exact, Error *error);
bool drawing_add_map(Drawing *drawing, const State *state, Column column, Error *error);

/* Writes the edges of the cells of a 2D mesh. */
void drawing_add_mesh(Drawing *drawing, const Mesh *mesh);
