/* The points of an aerofoil, from the trailing edge round the nose and back, either way. */
#pragma once

#include "base/point.h"
#include "base/pool.h"

typedef struct {
  int count;
  Point *point; /* from the pool */
} Outline;

/* A section of the four-digit series, with chord 1 and a closed trailing edge. */
bool outline_of_naca(const char *digits, Outline *outline, Pool *pool, Error *error);

/* Reads a file in Selig's or Lednicer's form. */
bool outline_read(const char *path, Outline *outline, Pool *pool, Error *error);

void outline_reverse(Outline outline);
