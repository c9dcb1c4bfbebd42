#include "analysis/mass.h"

#include <stdlib.h>

#include "mesh/map.h"

/* The antiderivative is sampled at the ends of a cell's pieces. The Gauss rule on each is exact for
 * a solution of any degree. */
enum { PIECES = 32, PIECE_POINTS = 3 };

typedef struct {
  double x;
  int cell;
} Place;

typedef struct {
  Quantities value, least, most;
} Antiderivative;

static int from_left_to_right(const void *first, const void *second) {
  const Place *a = first, *b = second;
  return (a->x > b->x) - (a->x < b->x);
}

static bool add_piece(const Comparison *comparison, const Rule *rule, int cell, int piece,
                      Antiderivative *sum, Error *error) {
  for (int k = 0; k < rule->count; k++) {
    const Location location = {cell, {{(2 * piece + 1 + rule->node[k]) / PIECES - 1, 0}}};
    const double weight = rule->weight[k] / PIECES *
                          mesh_map(comparison->host->mesh, cell, location.reference).jacobian;
    Contrast contrast;
    if (!comparison_at(comparison, location, &contrast, error)) return false;
    for (int q = 0; q < MAX_QUANTITIES; q++)
      if (comparison->compared[q]) sum->value.of[q] += weight * contrast.difference.of[q];
  }
  for (int q = 0; q < MAX_QUANTITIES; q++) {
    const double value = sum->value.of[q];
    if (value < sum->least.of[q]) sum->least.of[q] = value;
    if (value > sum->most.of[q] || isnan(value)) sum->most.of[q] = value;
  }
  return true;
}

bool comparison_mass(const Comparison *comparison, Quantities *mass, Error *error) {
  const Mesh *mesh = comparison->host->mesh;
  if (mesh->dim != 1) return refuse(error, "--mass needs a state in one dimension");
  Place *places = malloc(mesh->cell_count * sizeof *places);
  if (!places) return fail(error, "out of memory");
  for (int cell = 0; cell < mesh->cell_count; cell++)
    places[cell] = (Place){mesh_cell_centre(mesh, cell).x[0], cell};
  qsort(places, mesh->cell_count, sizeof *places, from_left_to_right);

  const Rule rule = gauss_rule(PIECE_POINTS);
  Antiderivative sum = {0};
  bool done = true;
  for (int k = 0; done && k < mesh->cell_count; k++)
    for (int piece = 0; done && piece < PIECES; piece++)
      done = add_piece(comparison, &rule, places[k].cell, piece, &sum, error);
  free(places);
  for (int q = 0; q < MAX_QUANTITIES; q++) mass->of[q] = sum.most.of[q] - sum.least.of[q];
  return done;
}
