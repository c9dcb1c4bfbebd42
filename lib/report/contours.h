/* Lines on which a raster has one value, by marching squares. */
#pragma once

#include "report/raster.h"

/* Where neighbouring pixels differ by no more than `noise`, it draws nothing. */
void contour_draw(FILE *pen, const Raster *raster, double level, double noise);

/* The ends of its straight pieces between the pixels (i, j) and (i + 1, j + 1). Returns their
 * number. */
int contour_pieces(const Raster *raster, int i, int j, double level, double noise,
                   Spot piece[2][2]);
