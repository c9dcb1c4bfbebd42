/* The points of an aerofoil, from the trailing edge round the nose and back, either way. */
#pragma once

#include "aerofoil/coordinates.h"

/* A section of the four-digit series, with chord 1 and a closed trailing edge. */
bool outline_of_naca(const char *digits, Outline *outline, Pool *pool, Error *error);

/* How a file orders its points. */
typedef enum { FROM_TRAILING_EDGE, IN_TWO_SURFACES, AS_A_LOOP } Layout;

/* Reads a file, and puts its points in that order. */
bool outline_read(const char *path, Outline *outline, Layout *layout, Pool *pool, Error *error);

void outline_reverse(Outline outline);
