/* Lines on which a raster has one value, by marching squares. */
#pragma once

#include "report/raster.h"

/* Where neighbouring pixels differ by no more than `noise`, it draws nothing. */
void contour_draw(FILE *pen, const Raster *raster, double level, double noise);
