/* Points at which to sample a state, as users write them. Any number may be a constant formula. */
#pragma once

#include "mesh/map.h"

/* "X", "X,Y" or "X,Y,Z". */
bool point_parse(const char *text, int dim, Point *point, Error *error);

typedef struct {
  Point end[2];
  int count;
} Line;

/* "POINT:POINT:N", for N points with both ends. */
bool line_parse(const char *text, int dim, Line *line, Error *error);
Point line_point(const Line *line, int k);

/* "POINT:POINT", for two opposite corners. `axes` has a capital for each of their one or two
 * coordinates. */
bool window_parse(const char *text, const char *axes, Extent *window, Error *error);

/* Exactly `count` numbers, up to three, between separators. A refusal says "write FORM". */
bool numbers_parse(const char *text, char separator, int count, const char *form, double *value,
                   Error *error);
