#include "space/basis.h"

#include <math.h>

Polynomial legendre_at(int degree, double x) {
  Polynomial before = {0, 0}, now = {1, 0};
  for (int k = 0; k < degree; k++) {
    const Polynomial next = {((2 * k + 1) * x * now.value - k * before.value) / (k + 1),
                             before.slope + (2 * k + 1) * now.value};
    before = now;
    now = next;
  }
  return now;
}

/* By Newton's method: GSL's rules allocate, and so can fail, and are not symmetric to the bit. */
Rule gauss_rule(int count) {
  enum { NEWTON_STEPS = 8 };
  Rule rule = {.count = count};
  for (int i = 0; i < (count + 1) / 2; i++) {
    double x = 2 * i + 1 == count ? 0 : cos(M_PI * (i + 0.75) / (count + 0.5));
    for (int k = 0; k < NEWTON_STEPS; k++) {
      const Polynomial p = legendre_at(count, x);
      x -= p.value / p.slope;
    }
    const double slope = legendre_at(count, x).slope;
    rule.node[i] = -x;
    rule.node[count - 1 - i] = x;
    rule.weight[i] = rule.weight[count - 1 - i] = 2 / ((1 - x * x) * slope * slope);
  }
  return rule;
}

int rule_size(const Rule *rule, int dim) {
  int size = 1;
  for (int d = 0; d < dim; d++) size *= rule->count;
  return size;
}

Point rule_point(const Rule *rule, int dim, int k) {
  Point point = ORIGIN;
  for (int d = 0; d < dim; d++, k /= rule->count) point.x[d] = rule->node[k % rule->count];
  return point;
}

double rule_weight(const Rule *rule, int dim, int k) {
  double weight = 1;
  for (int d = 0; d < dim; d++, k /= rule->count) weight *= rule->weight[k % rule->count];
  return weight;
}

Polynomial rule_lagrange(const Rule *rule, int i, double x) {
  const double *node = rule->node;
  Polynomial l = {1, 0};
  for (int k = 0; k < rule->count; k++) {
    if (k == i) continue;
    const double gap = node[i] - node[k];
    l = (Polynomial){l.value * (x - node[k]) / gap, (l.slope * (x - node[k]) + l.value) / gap};
  }
  return l;
}

Polynomial basis_at(const Basis *basis, int i, double x) {
  return rule_lagrange(&basis->rule, i, x);
}

Polynomial correction_at(const Basis *basis, CorrectionKind kind, int end, double x) {
  const double sign = end ? 1 : -1, s = sign * x;
  const Polynomial high = legendre_at(basis->n, s), low = legendre_at(basis->n - 1, s);
  if (kind == CORRECTION_RADAU)
    return (Polynomial){(high.value + low.value) / 2, sign * (high.slope + low.slope) / 2};
  return (Polynomial){high.value * (1 + s) / 2, sign * (high.slope * (1 + s) + high.value) / 2};
}

static FoldedRow folded_row(int n, const double *row) {
  FoldedRow folded = {0};
  for (int k = 0; k < (n + 1) / 2; k++) {
    folded.even[k] = (row[k] + row[n - 1 - k]) / 2;
    folded.odd[k] = (row[k] - row[n - 1 - k]) / 2;
  }
  return folded;
}

static Derivative plain_derivative(const Basis *basis) {
  Derivative derivative = {0};
  for (int i = 0; i < (basis->n + 1) / 2; i++) {
    double row[MAX_N] = {0};
    for (int k = 0; k < basis->n; k++) row[k] = basis_at(basis, k, basis->rule.node[i]).slope;
    derivative.of_nodes[i] = folded_row(basis->n, row);
  }
  return derivative;
}

static Correction correction_of(const Basis *basis, CorrectionKind kind) {
  Correction correction = {0};
  for (int i = 0; i < basis->n; i++) {
    const double x = basis->rule.node[i];
    double slope[2], row[MAX_N] = {0};
    for (int end = 0; end < 2; end++) {
      const Polynomial c = correction_at(basis, kind, end, x);
      correction.value[end][i] = c.value;
      slope[end] = c.slope;
    }
    if (i >= (basis->n + 1) / 2) continue;
    for (int k = 0; k < basis->n; k++)
      row[k] =
          basis_at(basis, k, x).slope - (slope[0] * basis->end[0][k] + slope[1] * basis->end[1][k]);
    correction.derivative.of_nodes[i] = folded_row(basis->n, row);
    correction.derivative.of_ends[i] = folded_row(2, slope);
  }
  return correction;
}

/* They are symmetric to the bit. */
static void add_subcells(Basis *basis) {
  const int n = basis->n;
  const double *x = basis->rule.node, *w = basis->rule.weight;
  SubcellEdge edge = {.at = -1, .square = 1};
  for (int i = 0; 2 * i <= n; i++) {
    basis->edge[i] = edge;
    basis->edge[n - i] = (SubcellEdge){.at = 2 * i == n ? 0 : -edge.at, .square = edge.square};
    edge = (SubcellEdge){.at = edge.at + w[i], .square = edge.square + 2 * w[i] * x[i]};
  }
  for (int i = 0; i < n; i++) {
    double *from = basis->edge[i + 1].from;
    for (int k = 0; k < n; k++)
      from[k] = basis->edge[i].from[k] - w[k] * basis_at(basis, i, x[k]).slope;
    from[n] = basis->edge[i].from[n] + basis->end[1][i];
    const double reach[2] = {x[i] - basis->edge[i].at, basis->edge[i + 1].at - x[i]};
    const double gap[2] = {i > 0 ? x[i] - x[i - 1] : 2 * reach[0],
                           i < n - 1 ? x[i + 1] - x[i] : 2 * reach[1]};
    basis->subcell[i] = (Subcell){.reach = {reach[0], reach[1]},
                                  .inverse_reach = {1 / reach[0], 1 / reach[1]},
                                  .inverse_gap = {1 / gap[0], 1 / gap[1]},
                                  .inverse_width = 1 / w[i],
                                  .inverse_span = 1 / (gap[0] + gap[1]),
                                  .steepness = w[i] / w[n / 2] * sqrt(w[i] / w[n / 2])};
  }
}

Basis basis_of_degree(int degree) {
  Basis basis = {.n = degree + 1, .rule = gauss_rule(degree + 1)};
  const double *x = basis.rule.node, *w = basis.rule.weight;
  for (int i = 0; i < basis.n; i++) {
    for (int k = 0; k < basis.n; k++) {
      for (int half = 0; half < 2; half++) {
        const double value = basis_at(&basis, k, (x[i] + (half ? 1 : -1)) / 2).value;
        basis.to_half[half].of[i][k] = value;
        basis.from_half[half].of[k][i] = w[i] * value / (2 * w[k]);
      }
    }
    basis.lebesgue += fabs(basis_at(&basis, i, 1).value);
    for (int end = 0; end < 2; end++) basis.end[end][i] = basis_at(&basis, i, end ? 1 : -1).value;
  }
  basis.trace = folded_row(basis.n, basis.end[0]);
  basis.derivative = plain_derivative(&basis);
  for (CorrectionKind kind = CORRECTION_RADAU; kind <= CORRECTION_LAGRANGE; kind++)
    basis.correction[kind] = correction_of(&basis, kind);
  add_subcells(&basis);
  return basis;
}
