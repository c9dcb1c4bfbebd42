#include "analysis/norms.h"

/* Gauss points beyond the degree. |e| has kinks, and a reference may have jumps inside a cell. */
enum { EXTRA_POINTS = 4 };

/* Just inside a cell, so that a reference that jumps on a face is taken from the same side. */
static const double EDGE = 1 - 1e-9;

/* A Gauss rule with the two ends, which have no weight and count only in the maximum. */
static Rule closed_rule(int points) {
  Rule rule = gauss_rule(points);
  rule.node[rule.count++] = -EDGE;
  rule.node[rule.count++] = EDGE;
  return rule;
}

static void add_point(Norms *norms, int q, double weight, double value) {
  const double size = fabs(value);
  norms->l1.of[q] += weight * size;
  norms->l2.of[q] += weight * size * size;
  if (size > norms->linf.of[q] || isnan(size)) norms->linf.of[q] = size;
}

bool comparison_norms(const Comparison *comparison, Norms *difference, Norms *reference,
                      Error *error) {
  const Mesh *mesh = comparison->host->mesh;
  const Rule rule = closed_rule(comparison->degree + EXTRA_POINTS);
  const int points = mesh->dim == 2 ? rule.count * rule.count : rule.count;
  *difference = *reference = (Norms){0};
  for (int cell = 0; cell < mesh->cell_count; cell++)
    for (int k = 0; k < points; k++) {
      const Location location = {cell, rule_point(&rule, mesh->dim, k)};
      const double weight =
          rule_weight(&rule, mesh->dim, k) * mesh_map(mesh, cell, location.reference).jacobian;
      Contrast contrast;
      if (!comparison_at(comparison, location, &contrast, error)) return false;
      for (int q = 0; q < MAX_QUANTITIES; q++) {
        if (!comparison->compared[q]) continue;
        add_point(difference, q, weight, contrast.difference.of[q]);
        add_point(reference, q, weight, contrast.reference.of[q]);
      }
    }
  for (int q = 0; q < MAX_QUANTITIES; q++) {
    difference->l2.of[q] = sqrt(difference->l2.of[q]);
    reference->l2.of[q] = sqrt(reference->l2.of[q]);
  }
  return true;
}
