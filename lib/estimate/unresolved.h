/* The entropy's weights and the gradients of the velocity and the temperature, in a cell that does
 * not resolve the density or the pressure.
 *
 * Elsewhere the indicators take both from v_h at the node, by the chain rule. But the derivatives
 * are those of v̂, which spans the cell up to its face states. Divided by the density or the
 * temperature of a node that is nearly empty or cold, they have no bound, and measure the
 * positivity floor and not the flow. So here the weights are those of an average state, as for a
 * jump, and the diffused variables are interpolated themselves, as in the scheme. */
#pragma once

#include "limit/lowest.h"

/* In the least constraint at a node, over that of the average. This ratio tends to 1 under
 * refinement of a smooth flow. At the ramp's foot the chain rule's 1/T² is already off by 4. */
static const Ramp RESOLVED = {0.5, 0.75};

/* Of the average's density. A point with less has too little mass for its velocity and temperature
 * to count in full. No shock in air reaches this: it compresses by at most 6. */
static const double LEAST_DENSITY = 0.1;

typedef struct {
  Fields average;
  Vec share;     /* from 0 in a resolved cell to 1 */
  bool anywhere; /* in the batch */
} Unresolved;

typedef struct {
  Fields sum;
  Vec weight;
} WeightedSum;

/* Its weight is its last constraint, or 0 if it is not admissible, as a face state may be. */
POINTWISE void add_point(Spec spec, const Physics *physics, Fields u, WeightedSum *points) {
  Vec weight = vec_of(1);
  UNROLLED (k, spec.equations->constraints)
    weight = vec_where(vec_positive(weight), spec.equations->constraint(physics, spec.dim, u, k));
  weight = vec_max(weight, vec_of(0));
  UNROLLED (f, spec.fields) points->sum.f[f] += weight * u.f[f];
  points->weight += weight;
}

/* Over the nodes and the face states, weighted by the pressure. So it is near the state behind a
 * shock, whether that lies in the middle of the cell or on its face. */
KERNEL Fields average_with_faces(Spec spec, const Physics *physics, const Vec *u,
                                 const SideValues *w) {
  WeightedSum points = {0};
  for (int node = 0; node < spec.nodes; node++)
    add_point(spec, physics, load_fields(spec, u, spec.nodes, node), &points);
  for (int side = 0; side < 2 * spec.dim; side++)
    for (int i = 0; i < spec.points; i++)
      add_point(spec, physics, load_fields(spec, w->on[side], spec.points, i), &points);
  const Vec inverse = 1 / points.weight;
  UNROLLED (f, spec.fields) points.sum.f[f] *= inverse;
  return points.sum;
}

/* `u` is the whole array. */
KERNEL Unresolved find_unresolved(Spec spec, const State *state, int batch, const Vec *u,
                                  const SideValues *w) {
  Unresolved cell = {0};
  if (spec.equations->constraints == 0) return cell;
  cell.average = average_with_faces(spec, &state->physics, &u[nodal_offset(spec, batch)], w);
  const Lowest lowest = lowest_at_nodes(spec, state, batch, &cell.average, u);
  UNROLLED (k, spec.equations->constraints) {
    const Vec of_average = spec.equations->constraint(&state->physics, spec.dim, cell.average, k);
    cell.share = vec_max(cell.share, 1 - ramp_at(RESOLVED, lowest.of[k] / of_average));
  }
  cell.anywhere = mask_any(vec_positive(cell.share));
  return cell;
}

/* From what a node has of its own, and what takes its place in an unresolved cell. A resolved cell
 * keeps its bits. */
POINTWISE Fields blended(Spec spec, const Unresolved *cell, Fields own, Fields unresolved) {
  if (!cell->anywhere) return own;
  UNROLLED (f, spec.fields)
    own.f[f] = vec_select(vec_positive(cell->share),
                          (1 - cell->share) * own.f[f] + cell->share * unresolved.f[f], own.f[f]);
  return own;
}

POINTWISE Fields diffused_with_mass(Spec spec, const Physics *physics, Fields average, Fields u) {
  const Vec of_average = spec.equations->constraint(physics, spec.dim, average, 0),
            here = spec.equations->constraint(physics, spec.dim, u, 0);
  const Vec theta = vec_select(vec_less(here, LEAST_DENSITY * of_average),
                               (1 - LEAST_DENSITY) * of_average / (of_average - here), vec_of(1));
  UNROLLED (f, spec.fields) u.f[f] = average.f[f] + theta * (u.f[f] - average.f[f]);
  return spec.equations->diffused(physics, spec.dim, u);
}

/* The diffused variables at the nodes and the face points of a batch. */
KERNEL void diffused_in_cell(Spec spec, const Physics *physics, Fields average, const Vec *u,
                             const SideValues *w, Vec *at_nodes, SideValues *on_sides) {
  for (int node = 0; node < spec.nodes; node++)
    store_fields(
        spec, at_nodes, spec.nodes, node,
        diffused_with_mass(spec, physics, average, load_fields(spec, u, spec.nodes, node)));
  for (int side = 0; side < 2 * spec.dim; side++) {
    on_sides->on[side] = on_sides->room[side];
    for (int i = 0; i < spec.points; i++)
      store_fields(spec, on_sides->room[side], spec.points, i,
                   diffused_with_mass(spec, physics, average,
                                      load_fields(spec, w->on[side], spec.points, i)));
  }
}
