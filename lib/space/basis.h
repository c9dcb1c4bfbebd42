/* Lagrange polynomials on the Gauss nodes of [-1, 1]. Cells use their tensor product: node
 * i + n j + n² k lies at (node[i], node[j], node[k]). End 0 is -1 and end 1 is +1. */
#pragma once

#include "base/point.h"

enum { MAX_DEGREE = 4, MAX_N = MAX_DEGREE + 1, MAX_RULE = 16 };
enum { MAX_POINTS = MAX_N * MAX_N, MAX_NODES = MAX_N * MAX_POINTS }; /* on a side, and in a cell */

typedef struct {
  int count;
  double node[MAX_RULE], weight[MAX_RULE];
} Rule;

/* Gauss's rule with up to MAX_RULE points, ascending and exactly symmetric. */
Rule gauss_rule(int count);

/* The points of a rule's tensor product in 0 to 3 dimensions: their number, point k, and its
 * weight. */
int rule_size(const Rule *rule, int dim);
Point rule_point(const Rule *rule, int dim, int k);
double rule_weight(const Rule *rule, int dim, int k);

/* A polynomial that is 1 at one end and 0 at the other. Adding a multiple of it moves the value at
 * that end. */
typedef enum {
  CORRECTION_RADAU,   /* degree q+1; keeps the moments up to q-1 */
  CORRECTION_LAGRANGE /* degree q+2; keeps the values at the nodes */
} CorrectionKind;

enum { MAX_HALF = (MAX_N + 1) / 2 };

/* A row of a matrix, as it acts on the sums and on the differences of opposite values. */
typedef struct {
  double even[MAX_HALF], odd[MAX_HALF];
} FoldedRow;

/* A derivative at the nodes of the lower half, from the values at the nodes and at the two ends.
 * Those of the upper half follow by symmetry; see space/line.h. */
typedef struct {
  FoldedRow of_nodes[MAX_HALF], of_ends[MAX_HALF];
} Derivative;

typedef struct {
  double value[2][MAX_N]; /* by end and node */
  /* Of a polynomial that is corrected to take given values at the ends. With Radau's correction,
   * that is the weak derivative of the dG scheme. */
  Derivative derivative;
} Correction;

/* A matrix between the nodal values on [-1, 1] and on one half of it. */
typedef struct {
  double of[MAX_N][MAX_N];
} Halving;

/* The part of [-1, 1] round a node that is as wide as its weight. By end: the distance from the
 * node to the edge, and the inverse of that to the next node, which beyond the cell is taken to be
 * a mirror image. */
typedef struct {
  double reach[2], inverse_reach[2], inverse_gap[2];
  double inverse_width, inverse_span; /* the span is that of both gaps */
  double steepness; /* the share of the steepest slope that it keeps in a strong shock */
} Subcell;

/* An edge of a subcell, with the value that ξ² must have there for the differences of a quadratic
 * across each subcell to be the derivative at its node. */
typedef struct {
  double at, square;
  /* The value of a flux there, from its values at the nodes and at the high end. Each counts by how
   * far it is above that at the low end. Its differences are then the weak derivative. */
  double from[MAX_N + 1];
} SubcellEdge;

typedef struct {
  int n; /* nodes: the degree q plus one */
  Rule rule;
  Derivative derivative; /* of the polynomial itself, which takes nothing from the ends */
  double end[2][MAX_N];  /* l_i(∓1) */
  FoldedRow trace;       /* end[0] */
  double lebesgue; /* Σ|l_i(1)|: no value is further from a constant than this times a nodal one */
  Correction correction[2];         /* by CorrectionKind */
  Halving to_half[2], from_half[2]; /* interpolation, and that half's part in the L² projection */
  Subcell subcell[MAX_N];
  SubcellEdge edge[MAX_N + 1];
} Basis;

Basis basis_of_degree(int degree);

typedef struct {
  double value, slope;
} Polynomial;

/* The Lagrange polynomial of point i of a rule. */
Polynomial rule_lagrange(const Rule *rule, int i, double x);

Polynomial legendre_at(int degree, double x);

/* The Lagrange polynomial of node i, and the correction of an end, at any x. */
Polynomial basis_at(const Basis *basis, int i, double x);
Polynomial correction_at(const Basis *basis, CorrectionKind kind, int end, double x);
