/* Evenly spread streamlines of a velocity that is given on a raster. */
#pragma once

#include "base/error.h"
#include "report/raster.h"

/* The velocity's components are in pixels per unit of time, and the fluid is at rest where its size
 * is no more than `noise`. Each line runs downstream, and is followed by one of three points: the
 * arrowhead at its middle. */
bool streamlines_draw(FILE *pen, const Raster velocity[2], double noise, Error *error);
