/* The rectangular border of the cells round a body, which grows until it is the domain's. */
#pragma once

#include "meshgen/shapes.h"
#include "meshgen/spacing.h"

/* Points of the draft, in ascending order. */
typedef struct {
  int cells;
  int *point;
} Chain;

typedef struct {
  Draft *draft;
  Extent domain;
  Chain side[QUADRILATERAL]; /* LEFT, RIGHT, BOTTOM, TOP; each has both its corners */
} Frame;

/* Starts from an anticlockwise loop of points, whose first is the lower right corner. `cells` are
 * those of each side. */
bool frame_start(Frame *frame, const int *loop, const int cells[QUADRILATERAL], Error *error);

/* Adds whole rings while there is room on every side, and leaves in `spacing` the next size. The
 * cells of a ring widen as they get deeper, so a large domain takes few. */
bool frame_add_rings(Frame *frame, Spacing *spacing, Error *error);

/* Fills the rest of the domain with rectangles, spaced by side, and names the four boundaries. */
bool frame_finish(Frame *frame, const Spacing spacing[QUADRILATERAL], Error *error);
