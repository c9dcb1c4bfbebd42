#include "report/contours.h"

#include <stdbool.h>

enum { CORNERS = 4 };

/* Of the square between four pixels' centres, anticlockwise. */
static const int RIGHT[CORNERS] = {0, 1, 1, 0}, UP[CORNERS] = {0, 0, 1, 1};

/* `excess` is the value at each corner less the level. */
static void draw_square(FILE *pen, int i, int j, const double excess[CORNERS], double noise) {
  Spot crossing[CORNERS + 1];
  int count = 0;
  double sum = 0, steepest = 0;
  for (int a = 0; a < CORNERS; a++) {
    const int b = (a + 1) % CORNERS;
    sum += excess[a];
    if ((excess[a] > 0) == (excess[b] > 0)) continue;
    const double share = excess[a] / (excess[a] - excess[b]);
    crossing[count++] =
        (Spot){i + RIGHT[a] + share * (RIGHT[b] - RIGHT[a]), j + UP[a] + share * (UP[b] - UP[a])};
    steepest = fmax(steepest, fabs(excess[a] - excess[b]));
  }
  if (count == 0 || isnan(sum) || steepest <= noise) return;
  /* At a saddle, the lines cut off the two corners that are unlike the centre. */
  crossing[count] = crossing[0];
  const bool cuts_first = count == CORNERS && (sum > 0) != (excess[0] > 0);
  for (int k = cuts_first; k < count; k += 2) pen_draw(pen, &crossing[k], 2);
}

void contour_draw(FILE *pen, const Raster *raster, double level, double noise) {
  for (int j = 0; j + 1 < raster->up; j++)
    for (int i = 0; i + 1 < raster->across; i++) {
      double excess[CORNERS];
      for (int k = 0; k < CORNERS; k++)
        excess[k] = raster_at(raster, i + RIGHT[k], j + UP[k]) - level;
      draw_square(pen, i, j, excess, noise);
    }
}
