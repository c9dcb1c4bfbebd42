#include "meshgen/spacing.h"

#include <math.h>

/* The number of cells that are smaller than the largest size. */
static double growing_cells(Spacing spacing) {
  if (spacing.growth == 1 || spacing.first >= spacing.largest) return 0;
  return isinf(spacing.largest) ? HUGE_VAL
                                : ceil(log(spacing.largest / spacing.first) / log(spacing.growth));
}

static double final_size(Spacing spacing) {
  return spacing.growth == 1 ? fmin(spacing.first, spacing.largest) : spacing.largest;
}

static double growing_length(Spacing spacing, double cells) {
  return cells == 0 ? 0 : spacing.first * expm1(cells * log(spacing.growth)) / (spacing.growth - 1);
}

double spacing_length(Spacing spacing, double cells) {
  const double growing = growing_cells(spacing);
  if (cells <= growing) return growing_length(spacing, cells);
  return growing_length(spacing, growing) + (cells - growing) * final_size(spacing);
}

double spacing_cells(Spacing spacing, double length) {
  const double growing = growing_cells(spacing), reach = growing_length(spacing, growing);
  if (length >= reach) return growing + (length - reach) / final_size(spacing);
  return log1p(length / spacing.first * (spacing.growth - 1)) / log(spacing.growth);
}

double spacing_fit(Spacing spacing, double length) {
  return fmax(1, round(spacing_cells(spacing, length)));
}

/* Weighs the two ends alike, so that a symmetric range gives a symmetric even grid. */
double spacing_line(Spacing spacing, double from, double to, int i, int n) {
  const double whole = spacing_length(spacing, n), part = spacing_length(spacing, i);
  return (whole - part) / whole * from + part / whole * to;
}

Spacing spacing_graded(double grading, int n) {
  return (Spacing){1, n > 1 ? pow(grading, 1.0 / (n - 1)) : 1, HUGE_VAL};
}

Spacing spacing_from_first(double first, double length, int n) {
  enum { BISECTIONS = 60 };
  if (n == 1 || first * n >= length) return (Spacing){length / n, 1, HUGE_VAL};
  Spacing spacing = {first, 1, HUGE_VAL};
  double low = 1, high = pow(length / first, 1.0 / (n - 1));
  for (int k = 0; k < BISECTIONS; k++) {
    spacing.growth = (low + high) / 2;
    *(spacing_length(spacing, n) < length ? &low : &high) = spacing.growth;
  }
  return spacing;
}
