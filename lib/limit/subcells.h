/* Shock capturing on subcells. Each node has a subcell as wide as its weight, and a troubled cell
 * blends its dG update with a MUSCL update on those, by the sensor's α. Its traces are blended
 * likewise, with the states at the outer edges of its subcells. Both updates then take the one flux
 * of each face, so any α conserves. */
#pragma once

#include "limit/sensor.h"

typedef struct {
  Sensor sensor;
  /* By side of a cell batch: to it from the neighbours' outermost nodes; the
   * cells that lie on a boundary there; and those that lie on a wall. */
  GatherPlan from_neighbours;
  LaneSet *alone, *walled;
  bool *beside_ghosts, *is_near; /* by cell batch */
  BatchList near;                /* the batches whose outer nodes a troubled cell may read */
} Subcells;

bool subcells_create(Subcells *subcells, const State *state, Pool *pool, Error *error);

/* Finds the troubled cells; see sensor_read. Collective. */
void subcells_select(Subcells *subcells, Arena arena, const ViscousSet *set, const Vec *u,
                     Vec *traces);

/* Blends the traces of u in the troubled cells. There `divergence` gets, as nodal values, J times
 * the divergence of the fluxes between subcells. Collective. */
void subcells_evaluate(const Subcells *subcells, Arena arena, Overlay u, Vec *traces,
                       Vec *divergence);

/* Turns one field's weak divergence into the blended one. `between` is its part of the above. */
KERNEL void blend_divergence(Spec spec, const Basis *basis, Vec blend, const Vec *between,
                             const SideFluxes *sides, int field, Vec *restrict divergence) {
  const double inverse_width = 1 / basis->rule.weight[0];
  for (int node = 0; node < spec.nodes; node++) {
    Vec through_sides = vec_of(0);
    UNROLLED (d, spec.dim) {
      const int i = node_along(spec, node, d), line = node_line(spec, node, d);
      if (i == 0) through_sides -= side_flux(spec, sides, 2 * d, field, line);
      if (i == spec.n - 1) through_sides += side_flux(spec, sides, 2 * d + 1, field, line);
    }
    const Vec of_subcells = between[node] + inverse_width * through_sides;
    divergence[node] =
        vec_select(vec_positive(blend), divergence[node] + blend * (of_subcells - divergence[node]),
                   divergence[node]);
  }
}

/* The arguments of the kernels. */
typedef struct {
  const Subcells *subcells;
  Overlay u;
  Vec *outer_nodes; /* laid out as traces are, in primitive variables */
  Vec *traces, *divergence;
} SubcellSweep;

/* The kernel's rare work. The first completes what was gathered from beyond a side of a batch; the
 * second gives back its own traces to a cell whose blended ones are not admissible on a hanging
 * face. */
void mend_neighbours(const SubcellSweep *sweep, int batch, int side, Vec *beyond);
void check_hanging_traces(const SubcellSweep *sweep, int batch, int side, const Vec *unblended);
