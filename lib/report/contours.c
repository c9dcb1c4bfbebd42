#include "report/contours.h"

#include <stdbool.h>

enum { CORNERS = 4 };

/* Of the square between four pixels' centres, anticlockwise. */
static const int RIGHT[CORNERS] = {0, 1, 1, 0}, UP[CORNERS] = {0, 0, 1, 1};

int contour_pieces(const Raster *raster, int i, int j, double level, double noise,
                   Spot piece[2][2]) {
  double excess[CORNERS];
  for (int k = 0; k < CORNERS; k++) excess[k] = raster_at(raster, i + RIGHT[k], j + UP[k]) - level;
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
  if (count == 0 || isnan(sum) || steepest <= noise) return 0;
  /* At a saddle, the lines cut off the two corners that are unlike the centre. */
  crossing[count] = crossing[0];
  const bool cuts_first = count == CORNERS && (sum > 0) != (excess[0] > 0);
  for (int k = 0; k < count; k++) piece[k / 2][k % 2] = crossing[k + cuts_first];
  return count / 2;
}

void contour_draw(FILE *pen, const Raster *raster, double level, double noise) {
  for (int j = 0; j + 1 < raster->up; j++)
    for (int i = 0; i + 1 < raster->across; i++) {
      Spot piece[2][2];
      const int count = contour_pieces(raster, i, j, level, noise, piece);
      for (int k = 0; k < count; k++) pen_draw(pen, piece[k], 2);
    }
}
