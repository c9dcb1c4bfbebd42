#include "analysis/norms.h"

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

void norms_add(Norms *norms, int q, double weight, double value) {
  const double size = fabs(value);
  norms->l1.of[q] += weight * size;
  norms->l2.of[q] += weight * size * size;
  if (size > norms->linf.of[q] || isnan(size)) norms->linf.of[q] = size;
}

void norms_finish(Norms *norms) {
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
