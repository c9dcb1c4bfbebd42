#include <limits.h>
#include <stddef.h>

#include "base/command.h"
#include "report/listing.h"

static bool run(const Arguments *arguments, Error *error) {
  const Listing listing = {.files = operands(arguments),
                           .cells = option_word(arguments, "cells"),
                           .points = option_words(arguments, "at"),
                           .line = option_word(arguments, "line"),
                           .boundary = option_word(arguments, "boundary"),
                           .columns = option_word(arguments, "columns")};
  if (listing.cells + (listing.points.count > 0) + (listing.line != NULL) +
          (listing.boundary != NULL) >
      1)
    return refuse(error, "give only one of --cells, --at, --line and --boundary");
  return listing_write(&listing, option_word(arguments, "output"), error);
}

static const Option OPTIONS[] = {
    {"cells", 0, NULL, false, "a row for each cell: its centre and its means"},
    {"at", 0, "X[,Y[,Z]]", true, "a row for this point"},
    {"line", 0, "POINT:POINT:N", false, "N points, ends included; NaN outside the mesh"},
    {"boundary", 0, "NAME", false, "pressure, shear, heat flux, cp and cf along this boundary"},
    {"columns", 'c', "NAME,...", false, "only these columns, in this order"},
    {"output", 'o', "FILE", false, "write here, not to standard output"},
    {0},
};

static const Command COMMAND = {
    .name = "dyma-table",
    .operands = "[FILE...]",
    .most_operands = INT_MAX,
    .summary = "List states, differences or histories as a tab-separated table.",
    .details = "Without options it prints a summary row for each state, and all rows of a "
               "history. Samples of several states end with a column for the time. A coordinate "
               "may be a constant formula, such as pi/2.",
    .example = "dyma-table run/final.nc --line -pi:pi:201",
    .options = OPTIONS,
    .run = run,
};

int main(int argc, char **argv) { return command_main(&COMMAND, argc, argv); }
