/* The points of an aerofoil, from the trailing edge round the nose and back, either way. */
#pragma once

#include "base/point.h"
#include "base/pool.h"

typedef struct {
  int count;
  Point *point; /* from the pool, with room for one more */
} Outline;

/* A section of the four-digit series, with chord 1 and a closed trailing edge. */
bool outline_of_naca(const char *digits, Outline *outline, Pool *pool, Error *error);

/* How a file orders its points. */
typedef enum { FROM_TRAILING_EDGE, IN_TWO_SURFACES, AS_A_LOOP } Layout;

/* Reads a file, and puts its points in the order of an Outline. */
bool outline_read(const char *path, Outline *outline, Layout *layout, Pool *pool, Error *error);

void outline_reverse(Outline outline);

static inline Point outline_last(Outline outline) { return outline.point[outline.count - 1]; }
