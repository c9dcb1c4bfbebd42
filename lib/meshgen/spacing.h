/* The sizes of cells along a line. */
#pragma once

/* Each cell is `growth` times the last, up to the largest size. That may be infinite. */
typedef struct {
  double first, growth, largest;
} Spacing;

/* The length of so many cells, and its inverse. Neither number need be whole. */
double spacing_length(Spacing spacing, double cells);
double spacing_cells(Spacing spacing, double length);

/* The whole number of cells, at least 1, that comes closest to a length. */
double spacing_fit(Spacing spacing, double length);

/* Where line i lies among n cells that are scaled to reach exactly from one place to another. */
double spacing_line(Spacing spacing, double from, double to, int i, int n);

/* The spacing of n cells of which the last is `grading` times the first, which has size 1. */
Spacing spacing_graded(double grading, int n);

/* The spacing of n cells that fill a length and start with a size, or evenly if that is smaller. */
Spacing spacing_from_first(double first, double length, int n);
