#include "analysis/norms.h"

#include <stdlib.h>

#include "mesh/map.h"
#include "state/evaluate.h"

/* Gauss points beyond the degree. |e| has kinks, and a reference may have jumps inside a cell. */
enum { EXTRA_POINTS = 4 };
/* Two states on the same cells have no such jumps. In 3D these take a third of the time. */
enum { EXTRA_POINTS_IN_SAME_HEXAHEDRA = 2 };

/* Just inside a cell, so that a reference that jumps on a face is taken from the same side. */
static const double EDGE = 1 - 1e-9;

/* A Gauss rule with the two ends, which have no weight and count only in the maximum. */
static Rule closed_rule(int points) {
  Rule rule = gauss_rule(points);
  rule.node[rule.count++] = -EDGE;
  rule.node[rule.count++] = EDGE;
  return rule;
}

static void norms_add(Norms *norms, int q, double weight, double value) {
  const double size = fabs(value);
  norms->l1.of[q] += weight * size;
  norms->l2.of[q] += weight * size * size;
  if (size > norms->linf.of[q] || isnan(size)) norms->linf.of[q] = size;
}

static void norms_finish(Norms *norms) {
  for (int q = 0; q < MAX_QUANTITIES; q++) norms->l2.of[q] = sqrt(norms->l2.of[q]);
}

static bool norms_by(Rule rule, const Comparison *comparison, Norms *difference, Norms *reference,
                     Error *error) {
  const Mesh *mesh = comparison->host->mesh;
  const int points = rule_size(&rule, mesh->dim);
  *difference = *reference = (Norms){0};
  for (int cell = 0; cell < mesh->cell_count; cell++)
    for (int k = 0; k < points; k++) {
      const Location location = {cell, rule_point(&rule, mesh->dim, k)};
      double weight = rule_weight(&rule, mesh->dim, k);
      if (weight > 0) weight *= mesh_map(mesh, cell, location.reference).jacobian;
      Contrast contrast;
      if (!comparison_at(comparison, location, &contrast, error)) return false;
      for (int q = 0; q < MAX_QUANTITIES; q++) {
        if (!comparison->compared[q]) continue;
        norms_add(difference, q, weight, contrast.difference.of[q]);
        norms_add(reference, q, weight, contrast.reference.of[q]);
      }
    }
  norms_finish(difference);
  norms_finish(reference);
  return true;
}

bool comparison_norms(const Comparison *comparison, Norms *difference, Norms *reference,
                      Error *error) {
  const bool same_cells = comparison->other && !comparison->locator;
  const int extra = same_cells && comparison->host->mesh->dim == MAX_DIM
                        ? EXTRA_POINTS_IN_SAME_HEXAHEDRA
                        : EXTRA_POINTS;
  return norms_by(closed_rule(comparison->degree + extra), comparison, difference, reference,
                  error);
}

bool comparison_rough_norms(const Comparison *comparison, Norms *difference, Norms *reference,
                            Error *error) {
  return norms_by(gauss_rule(comparison->degree + 2), comparison, difference, reference, error);
}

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

static Quantities trace(const State *state, const Face *face, int role, Point along) {
  const Point reference = face_point(state->mesh->dim, face, role, along);
  PointState point = solution_at(state, face->cell[role], reference);
  if (role == PLUS)
    rotate_fields(&state->physics,
                  mesh_rotation_into(state->mesh, face->cell[MINUS], face->side[MINUS]),
                  point.value);
  return quantities_of(&state->physics, &point);
}

Norms jump_norms(const State *state) {
  const Mesh *mesh = state->mesh;
  const Rule *rule = &state->space->basis.rule;
  Norms norms = {0};
  for (const Face *face = mesh->face; face < mesh->face + mesh->face_count; face++) {
    if (face->boundary != NONE) continue;
    const double size = 2 * mesh_map(mesh, face->cell[MINUS], (Point){0}).jacobian;
    for (int k = 0; k < state->space->points; k++) {
      const Point along = rule_point(rule, mesh->dim - 1, k);
      const Quantities minus = trace(state, face, MINUS, along),
                       plus = trace(state, face, PLUS, along);
      const double weight = size * rule_weight(rule, mesh->dim - 1, k);
      for (int q = 0; q < state->physics.quantity_count; q++)
        norms_add(&norms, q, weight, plus.of[q] - minus.of[q]);
    }
  }
  norms_finish(&norms);
  return norms;
}
