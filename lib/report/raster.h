/* Values at the pixels of a map, and the pen that draws lines over them. Positions are counted in
 * pixels, with (i, j) at the centre of pixel i of row j. */
#pragma once

#include <math.h>
#include <stdio.h>

typedef struct {
  int across, up;
  double *value; /* row by row; NaN outside the mesh */
} Raster;

typedef struct {
  double i, j;
} Spot;

static inline double raster_at(const Raster *raster, int i, int j) {
  return raster->value[(size_t)j * raster->across + i];
}

/* Writes polylines as pairs of doubles, i and j, with a pair of NaN after each line. */
static inline void pen_draw(FILE *pen, const Spot *spot, int count) {
  fwrite(spot, sizeof *spot, count, pen);
  fwrite(&(Spot){NAN, NAN}, sizeof *spot, 1, pen);
}
