/* Nodal values as polynomials, one point at a time. */
#pragma once

#include "equations/quantities.h"
#include "state/state.h"

/* A value with its derivatives in the reference coordinates. */
typedef struct {
  double value, slope[MAX_DIM];
} Jet;

static inline Jet jet_of_product(Polynomial x, Polynomial y, Polynomial z) {
  const double level = x.value * y.value;
  return (Jet){level * z.value,
               {x.slope * y.value * z.value, x.value * y.slope * z.value, level * z.slope}};
}

/* The basis functions of a cell at one reference point. */
typedef struct {
  Jet of[MAX_NODES];
} NodeJets;

void node_jets(const Space *space, Point reference, NodeJets *jets);

/* Component `component` of an array of nodal values with `components` of them. */
Jet nodal_jet(const Space *space, const NodeJets *jets, const Vec *array, int components, int cell,
              int component);

/* Turns the fields' derivatives in the reference coordinates into those in x, y and z. */
PointState point_state(const Mapped *map, int fields, const Jet *jets);

/* v_h, kept admissible, and its gradient. */
PointState solution_at(const State *state, int cell, Point reference);

/* The same with a gradient of 0, which spares the cell's map. */
PointState solution_value_at(const State *state, int cell, Point reference);
