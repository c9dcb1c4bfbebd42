/* One figure through gnuplot. The caller sets variables and writes data; a script beside this file,
 * which is built into the library, does the drawing. No shell runs, and text is never code. */
#pragma once

#include <stdio.h>

#include "base/error.h"

typedef enum { SCRIPT_CURVES, SCRIPT_MAP, SCRIPT_MESH } Script;

typedef struct {
  FILE *commands; /* come before the script; only for text that the program itself wrote */
  FILE *data;     /* the file that the script knows as `data` */
  FILE *messages;
  bool is_svg;
} Gnuplot;

/* The format is png, svg or pdf; with NULL, the path's ending says which. Call gnuplot_end
 * afterwards, even if this fails. */
bool gnuplot_begin(Gnuplot *gnuplot, const char *path, const char *format, Error *error);
void gnuplot_end(Gnuplot *gnuplot);

void gnuplot_set_text(Gnuplot *gnuplot, const char *variable, const char *text);
void gnuplot_set_integer(Gnuplot *gnuplot, const char *variable, int value);
void gnuplot_set_number(Gnuplot *gnuplot, const char *variable, double value);
void gnuplot_set_numbers(Gnuplot *gnuplot, const char *array, int count, const double *value);
void gnuplot_set_texts(Gnuplot *gnuplot, const char *array, int count, const char *const *text);

/* The figure appears whole or not at all. */
bool gnuplot_draw(Gnuplot *gnuplot, Script script, const char *path, Error *error);
