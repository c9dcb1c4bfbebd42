/* The rows of an aerofoil's file, without the notes round them. */
#pragma once

#include "base/point.h"
#include "base/pool.h"

/* Points in order along an aerofoil, or along one of its surfaces. */
typedef struct {
  int count;
  Point *point; /* from the pool, with room for one more */
} Outline;

static inline Point outline_last(Outline outline) { return outline.point[outline.count - 1]; }

typedef struct {
  Outline points;    /* in the order of the file, with room for two more */
  int first_surface; /* its number of points, if the file announces that; else 0 */
  /* A line of words between the rows, which is right only where the second surface starts: its
   * number, or 0, and the number of points before it. */
  int heading_line, before_heading;
} Coordinates;

/* The message names the file, and the line if one is at fault. */
bool coordinates_read(const char *path, Coordinates *coordinates, Pool *pool, Error *error);

/* Refuses a line that stands where a row should. */
bool coordinates_refuse_line(const char *path, int line, Error *error);
