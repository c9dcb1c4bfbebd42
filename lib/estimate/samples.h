/* v̂ and σ̂ of a scalar law on a lattice in each cell of a batch: Gauss points, and the two ends with
 * no weight, so that extrema are seen there too. */
#pragma once

#include "estimate/controls.h"
#include "estimate/expand.h"

typedef struct {
  const State *state;
  Rule rule;                           /* with the ends */
  int rows;                            /* 1 in 1D */
  LineBasis solution[MAX_RULE];        /* by point: the basis of v̂ */
  LineBasis flux[MAX_RULE];            /* that of σ̂ along its own direction */
  double nodal[MAX_RULE][MAX_N];       /* that of v_h */
  double integral[MAX_RULE][MAX_RULE]; /* [i][k]: of point k's Lagrange polynomial, up to point i */
} Lattice;

void lattice_create(Lattice *lattice, const State *state);

/* The geometry along one row of the lattice. */
typedef struct {
  Vec at[PLANE], tangent[PLANE][PLANE], normal[PLANE][PLANE], jacobian;
} SampleGeometry;

/* The positions are set only if asked for. */
void sample_geometry(const Lattice *lattice, int batch, int row, bool positions,
                     SampleGeometry *geometry);

/* v̂ with its gradient, or σ̂ with its divergence as the value. */
typedef struct {
  Vec value, vector[PLANE];
} Sample;

/* A polynomial in the basis of LineBasis in each direction: [j][i]. */
typedef struct {
  Vec of[MAX_N + 2][MAX_N + 2];
} Coefficients;

void solution_coefficients(const Lattice *lattice, const Control *control, int batch,
                           Coefficients *c);
void sample_solution(const Lattice *lattice, const Coefficients *c, int row,
                     const SampleGeometry *geometry, Sample *samples);

/* One for each reference direction: [line][index along it]. */
void flux_coefficients(const Lattice *lattice, const FluxLevel *level, int batch, Coefficients *c);
void sample_flux(const Lattice *lattice, const Coefficients *c, int row,
                 const SampleGeometry *geometry, Sample *samples);

/* In 1D: the integrals of these values from the cell's left end up to each point. */
void integrate_along(const Lattice *lattice, const SampleGeometry *geometry, const Vec *values,
                     Vec *integrals);
