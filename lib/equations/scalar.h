/* A scalar law whose flux is a formula in u. It need not be convex. */
#pragma once

#include "equations/flux_formula.h"
#include "equations/scalar_law.h"

/* The components of f, and then those of f'. */
typedef struct {
  Vec of[2 * MAX_DIM];
} FluxValues;

/* A kernel asks in several directions, and the compiler may merge calls that are pure. */
__attribute__((pure, noinline)) static FluxValues scalar_run(const Tape *tape, Vec u) {
  FluxValues values;
  tape_run(tape, LANES, &u, values.of);
  return values;
}

POINTWISE Direction scalar_fluxes(PHYSICS, Vec u) {
  const FluxFormula *formula = physics->data;
  Direction flux = {0};
  assume_dimension(dim);
  if (__builtin_expect(!formula->is_cubic, 0)) {
    const FluxValues values = scalar_run(&formula->flux, u);
    UNROLLED (d, dim) flux.x[d] = values.of[d];
    return flux;
  }
  UNROLLED (d, dim) {
    const double *c = formula->cubic[d].coefficient;
    flux.x[d] = c[0] + u * (c[1] + u * (c[2] + u * c[3]));
  }
  return flux;
}

POINTWISE Direction cubic_slopes(const FluxFormula *formula, int dim, Vec u) {
  Direction slope = {0};
  assume_dimension(dim);
  UNROLLED (d, dim) {
    const double *c = formula->cubic[d].coefficient;
    slope.x[d] = c[1] + u * (2 * c[2] + u * (3 * c[3]));
  }
  return slope;
}

POINTWISE Fields scalar_flux(PHYSICS, Fields u, Direction n) {
  const Direction flux = scalar_fluxes(physics, dim, u.f[0]);
  return (Fields){{dot(dim, flux.x, n.x)}};
}

POINTWISE Speeds scalar_speeds(PHYSICS, Fields u, Direction n) {
  const FluxFormula *formula = physics->data;
  Direction slope = cubic_slopes(formula, dim, u.f[0]);
  if (__builtin_expect(!formula->is_cubic, 0)) {
    const FluxValues values = scalar_run(&formula->flux_and_slope, u.f[0]);
    UNROLLED (d, dim) slope.x[d] = values.of[dim + d];
  }
  const Vec speed = dot(dim, slope.x, n.x);
  return (Speeds){speed, speed};
}

POINTWISE Fields scalar_flux_derivative(PHYSICS, Fields u, Fields du, Direction n) {
  return (Fields){{scalar_speeds(physics, dim, u, n).fastest * du.f[0]}};
}

/* The speed of a quadratic flux has its extremes at the two states. */
POINTWISE Speeds scalar_speeds_between(PHYSICS, Fields a, Fields b, Direction n) {
  if (!physics->is_quadratic) return flux_formula_speeds_between(physics, a.f[0], b.f[0], n);
  const Direction at_a = cubic_slopes(physics->data, dim, a.f[0]),
                  at_b = cubic_slopes(physics->data, dim, b.f[0]);
  const Vec first = dot(dim, at_a.x, n.x), second = dot(dim, at_b.x, n.x);
  return (Speeds){vec_min(first, second), vec_max(first, second)};
}

static const Key scalar_keys[] = {
    {SECTION_MODEL, "flux_x", KEY_FLUX, .required = true,
     .meaning = "the flux in x, for equations = scalar"},
    {SECTION_MODEL, "flux_y", KEY_FLUX, .fallback = "0", .meaning = "its flux in y"},
    {SECTION_MODEL, "flux_z", KEY_FLUX, .fallback = "0", .meaning = "its flux in z"},
    {0}};

static inline void scalar_audit(const Physics *physics, const Audit *audit) {
  static const char *const along[] = {"model.flux_x", "model.flux_y", "model.flux_z"};
  for (size_t d = physics->dim; d < sizeof along / sizeof *along; d++)
    audit_key(audit, along[d], "mesh.", "the mesh has no such direction");
}

static const Equations scalar_equations = {
    .name = "scalar",
    .keys = scalar_keys,
    .create = flux_formula_create,
    .audit = scalar_audit,
    .flux = scalar_flux,
    .flux_derivative = scalar_flux_derivative,
    .speeds = scalar_speeds,
    .speeds_between = scalar_speeds_between,
    .check_range = flux_formula_check_range,
    SCALAR_LAW,
};
