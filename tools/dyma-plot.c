#include "analysis/probes.h"
#include "base/command.h"
#include "io/results.h"
#include "report/figure.h"

static bool read_range(const char *text, Figure *figure, Error *error) {
  if (!text) return true;
  double *range = figure->range;
  if (!numbers_parse(text, ':', 2, "LOW:HIGH", range, error))
    return failed_at(error, "--range %s", text);
  if (range[0] >= range[1]) return refuse(error, "--range %s: write the lower end first", text);
  return !figure->logarithmic || range[0] > 0 ||
         refuse(error, "--range %s: with --log it must be positive", text);
}

static bool read_contours(const Arguments *arguments, Figure *figure, Error *error) {
  enum { MOST_CONTOURS = 100 };
  const char *text = option_word(arguments, "contours");
  return option_count(arguments, "contours", &figure->contours, error) &&
         (!text || (figure->contours >= 1 && figure->contours <= MOST_CONTOURS) ||
          refuse(error, "--contours %s: give a number from 1 to %d", text, MOST_CONTOURS));
}

static bool draw(const Figure *figure, const Results *results, Error *error) {
  if ((figure->contours > 0 || figure->streamlines) &&
      (results->history || !figure_is_map(figure, results->simulation)))
    return refuse(error, "--%s needs a map of a field in the plane, and not curves or a mesh",
                  figure->streamlines ? "streamlines" : "contours");
  if (results->history && figure->slice)
    return refuse(error, "a history has no plane to show; leave out --slice");
  if (results->history) return figure_of_history(figure, results->history, error);
  return figure->boundary ? figure_of_boundary(figure, results->simulation, error)
                          : figure_of_state(figure, results->simulation, error);
}

static bool run(const Arguments *arguments, Error *error) {
  Figure figure = {.path = option_word(arguments, "output"),
                   .format = option_word(arguments, "format"),
                   .fields = option_words(arguments, "field"),
                   .title = option_word(arguments, "title"),
                   .solution = option_word(arguments, "solution"),
                   .boundary = option_word(arguments, "boundary"),
                   .window = option_word(arguments, "window"),
                   .slice = option_word(arguments, "slice"),
                   .logarithmic = option_word(arguments, "log"),
                   .streamlines = option_word(arguments, "streamlines"),
                   .range = {NAN, NAN}};
  Results results;
  if (!read_range(option_word(arguments, "range"), &figure, error) ||
      !read_contours(arguments, &figure, error) ||
      !results_read(&results, operand(arguments, 0), error))
    return false;
  const bool done = draw(&figure, &results, error);
  results_release(&results);
  return done;
}

static const Option OPTIONS[] = {
    {"field", 0, "NAME", true,
     "a column of dyma-table, mesh or magnitude; several only for curves (default: u or density)"},
    {"output", 'o', "FILE", false, "the figure: FILE.png, FILE.svg or FILE.pdf"},
    {"format", 0, "FORMAT", false, "png, svg or pdf, whatever the file's name"},
    {"title", 0, "TEXT", false, "the title (default: the slice and the time)"},
    {"range", 0, "LOW:HIGH", false, "of the vertical axis or the colour bar"},
    {"window", 0, "X0[,Y0]:X1[,Y1]", false,
     "show only this part of the domain, or of a history's time"},
    {"slice", 0, "AXIS=VALUE", false,
     "in 3D, show this plane, such as y=0 (default: the middle in z)"},
    {"log", 0, NULL, false, "a logarithmic scale"},
    {"solution", 0, "NAME", false, "in 1D, also draw cole-hopf, riemann or becker"},
    {"boundary", 0, "NAME", false, "draw columns of this boundary's table (default: cp)"},
    {"contours", 0, "N", false, "on a map, draw N contours, evenly spaced on the colour bar"},
    {"streamlines", 0, NULL, false, "on a map, draw the streamlines of the velocity"},
    {0},
};

static const Command COMMAND = {
    .name = "dyma-plot",
    .operands = "[FILE]",
    .most_operands = 1,
    .summary = "Draw a mesh, a state, a difference or a history through gnuplot.",
    .details = "A state comes with its model: blue where it is simple, red where it is full. "
               "A map leaves out a model that is the same everywhere. "
               "Of a 3D state it shows a slice, in whose two coordinates --window is given. "
               "A history's columns are drawn over time, or over the iterations of a steady solve.",
    .example = "dyma-plot run/final.nc --field u -o u.png",
    .options = OPTIONS,
    .run = run,
};

int main(int argc, char **argv) { return command_main(&COMMAND, argc, argv); }
