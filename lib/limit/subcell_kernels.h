/* The kernels of subcells_evaluate. */
#pragma once

#include <string.h>

#include "equations/numerical_flux.h"
#include "limit/subcells.h"

KERNEL void outer_nodes_batch(Spec spec, const SubcellSweep *sweep, int item) {
  const Physics *physics = &sweep->subcells->sensor.state->physics;
  const int batch = sweep->subcells->near.batch[item];
  const Vec *u = overlay_batch(spec, &sweep->u, batch);
  for (int node = 0; node < spec.nodes; node++) {
    const Fields w =
        primitive_state(spec.equations, physics, spec.dim, load_fields(spec, u, spec.nodes, node));
    UNROLLED (d, spec.dim) {
      const int i = node_along(spec, node, d);
      if (i == 0 || i == spec.n - 1)
        store_fields(spec, &sweep->outer_nodes[trace_offset(spec, batch, 2 * d + (i > 0))],
                     spec.points, node_line(spec, node, d), w);
    }
  }
}

/* Bounds on each field alone need not keep a state admissible. */
POINTWISE Fields admissible_or(Spec spec, const Physics *physics, Fields u, Fields otherwise) {
  Mask lost = {0};
  UNROLLED (k, spec.equations->constraints)
    lost |= ~vec_positive(spec.equations->constraint(physics, spec.dim, u, k));
  UNROLLED (f, spec.fields) u.f[f] = vec_select(lost, otherwise.f[f], u.f[f]);
  return u;
}

/* To assign the whole would call memcpy, for the entries that only 3D has too. */
POINTWISE void set_fields(Spec spec, Fields *to, Fields from) {
  UNROLLED (f, spec.fields) to->f[f] = from.f[f];
}

/* The states at the low and the high edge of each subcell of a line. */
typedef struct {
  Fields at[MAX_N][2];
} Edges;

/* The steepest slope that keeps the edges between the neighbours' values. Where the flux is not
 * convex, that would steepen a rarefaction into a shock that breaks the entropy condition, so there
 * it is the minmod slope. */
POINTWISE Vec steepest_slope(Spec spec, const Physics *physics, const Subcell *subcell, Vec low,
                             Vec high) {
  const double *factor = spec.equations->has_maximum_principle && physics->is_non_convex
                             ? subcell->inverse_gap
                             : subcell->inverse_reach;
  return vec_minmod(factor[0] * low, factor[1] * high);
}

/* The monotonised central slope, from the changes to and from w. It is taken wave by wave if the
 * equations know their waves, which leaves less noise behind a shock. */
POINTWISE Fields limited_slope(Spec spec, const Physics *physics, const Subcell *subcell,
                               const Fields w[3], Direction n, Vec steepness) {
  const Equations *equations = spec.equations;
  Fields low = {0}, high = {0}, slope = {0};
  UNROLLED (f, spec.fields) {
    low.f[f] = w[1].f[f] - w[0].f[f];
    high.f[f] = w[2].f[f] - w[1].f[f];
    slope.f[f] = subcell->inverse_span * (low.f[f] + high.f[f]);
  }
  if (equations->to_waves) {
    const Fields a = equations->to_waves(physics, spec.dim, w[1], n, low),
                 b = equations->to_waves(physics, spec.dim, w[1], n, high);
    UNROLLED (k, spec.fields)
      slope.f[k] = vec_minmod(subcell->inverse_span * (a.f[k] + b.f[k]),
                              steepest_slope(spec, physics, subcell, a.f[k], b.f[k]));
    slope = equations->from_waves(physics, spec.dim, w[1], n, slope);
  }
  UNROLLED (f, spec.fields)
    slope.f[f] = vec_minmod(
        slope.f[f], steepness * steepest_slope(spec, physics, subcell, low.f[f], high.f[f]));
  return slope;
}

/* The size of a primitive variable. */
POINTWISE Vec primitive_size(Spec spec, const State *state, Fields w, int field) {
  if (spec.equations->has_maximum_principle) return vec_of(state->data.amplitude);
  if (!field_is_component(spec.equations, spec.dim, field)) return w.f[field];
  return state->reference.speed * (spec.equations->primitive ? vec_of(1) : w.f[0]);
}

/* Van Albada's slope, which is differentiable and leaves small changes alone. A shock can come to
 * rest under it, while under the other the slopes beside it switch for ever. */
POINTWISE Fields smooth_slope(Spec spec, const State *state, const Subcell *subcell,
                              const Fields w[3]) {
  const double small_change = 0.01;
  Fields slope = {0};
  UNROLLED (f, spec.fields) {
    const Vec low = subcell->inverse_gap[0] * (w[1].f[f] - w[0].f[f]),
              high = subcell->inverse_gap[1] * (w[2].f[f] - w[1].f[f]);
    const Vec small = small_change * primitive_size(spec, state, w[1], f);
    const Vec floor = 2 * small * small, both = low * high;
    slope.f[f] = vec_ratio(0.5 * (low + high) * (both + vec_sqrt(both * both + floor * floor)),
                           low * low + high * high + floor);
  }
  return slope;
}

/* `w` holds the primitive variables of the line's nodes, between those of the nodes beyond its
 * ends. A strong shock that sharpened in each narrow subcell would leave a train of waves behind,
 * so there the slopes are kept lower. */
KERNEL void reconstruct_line(Spec spec, const State *state, const Fields *w, Direction n,
                             Vec damping, Edges *restrict edges) {
  const Physics *physics = &state->physics;
  for (int i = 0; i < spec.n; i++) {
    const Subcell *subcell = &state->space->basis.subcell[i];
    const Vec steepness = 1 - damping * (1 - subcell->steepness);
    const Fields slope = state->settings->scheme.slope == SLOPE_VAN_ALBADA
                             ? smooth_slope(spec, state, subcell, &w[i])
                             : limited_slope(spec, physics, subcell, &w[i], n, steepness);
    UNROLLED (end, 2) {
      Fields edge = {0};
      UNROLLED (f, spec.fields)
        edge.f[f] = w[i + 1].f[f] + (end ? subcell->reach[1] : -subcell->reach[0]) * slope.f[f];
      const Fields u = spec.equations->conserved
                           ? spec.equations->conserved(physics, spec.dim, edge)
                           : admissible_or(spec, physics, edge, w[i + 1]);
      set_fields(spec, &edges->at[i][end], u);
    }
  }
}

/* Subcells take the sharpest upwind flux, damped as the scheme's own is. */
POINTWISE Vec subcell_damping(const Sensor *sensor, int batch) {
  const Flux flux = sensor->state->settings->scheme.flux;
  if (flux == FLUX_HLL || flux == FLUX_RUSANOV) return vec_of(1);
  return flux == FLUX_HLLC ? vec_of(0) : sensor->cell_damping[batch];
}

typedef struct {
  Direction normal; /* of unit length */
  Vec area;
} Crossing;

POINTWISE Crossing crossing_of(int dim, Direction n) {
  const Vec area = vec_sqrt(dot(dim, n.x, n.x)), inverse_area = 1 / area;
  UNROLLED (k, dim) n.x[k] *= inverse_area;
  return (Crossing){n, area};
}

/* A line through a troubled batch. */
typedef struct {
  int batch, d, index;
  const Crossing *middle; /* of the cell, in that direction; it holds all over an affine one */
} Line;

/* Adds the divergence along the line, or for the first direction sets it. */
KERNEL void exchange_along(Spec spec, const SubcellSweep *sweep, Line line, const Edges *edges) {
  const Sensor *sensor = &sweep->subcells->sensor;
  const Space *space = sensor->state->space;
  const Vec damping = subcell_damping(sensor, line.batch);
  Vec *divergence = &sweep->divergence[nodal_offset(spec, line.batch)];
  Fields flux[MAX_N + 1];
  UNROLLED (f, spec.fields) flux[0].f[f] = flux[spec.n].f[f] = vec_of(0);
  for (int i = 1; i < spec.n; i++) {
    const Crossing edge = spec.dim > 1 && space->batch[line.batch].stride
                              ? crossing_of(spec.dim, space_edge_normal(spec, space, line.batch,
                                                                        line.d, line.index, i))
                              : *line.middle;
    const Fields through = flux_damped(spec.equations, &sensor->state->physics, spec.dim,
                                       edges->at[i - 1][1], edges->at[i][0], edge.normal, damping);
    UNROLLED (f, spec.fields) flux[i].f[f] = edge.area * through.f[f];
  }
  UNROLLED (i, spec.n)
    UNROLLED (f, spec.fields) {
      Vec *at = &divergence[f * spec.nodes + line_node(spec, line.d, line.index, i)];
      const Vec term = space->basis.subcell[i].inverse_width * (flux[i + 1].f[f] - flux[i].f[f]);
      *at = line.d == 0 ? term : *at + term;
    }
}

KERNEL void blend_traces(Spec spec, const SubcellSweep *sweep, Line line, const Edges *edges) {
  const Vec blend = sweep->subcells->sensor.blend[line.batch];
  UNROLLED (end, 2)
    UNROLLED (f, spec.fields) {
      Vec *trace = &sweep->traces[trace_offset(spec, line.batch, 2 * line.d + end) +
                                  f * spec.points + line.index];
      const Vec edge = edges->at[end * (spec.n - 1)][end].f[f];
      *trace = vec_select(vec_positive(blend), (1 - blend) * *trace + blend * edge, *trace);
    }
}

/* `beyond` holds what lies beyond the two ends, as a side's values. */
KERNEL void update_line(Spec spec, const SubcellSweep *sweep, Line line,
                        const Vec *const beyond[2]) {
  const State *state = sweep->subcells->sensor.state;
  const Vec *u = overlay_batch(spec, &sweep->u, line.batch);
  Fields w[MAX_N + 2];
  UNROLLED (end, 2) {
    const Vec *outer = &sweep->outer_nodes[trace_offset(spec, line.batch, 2 * line.d + end)];
    set_fields(spec, &w[end ? spec.n + 1 : 0],
               load_fields(spec, beyond[end], spec.points, line.index));
    set_fields(spec, &w[end ? spec.n : 1], load_fields(spec, outer, spec.points, line.index));
  }
  for (int i = 1; i < spec.n - 1; i++)
    set_fields(
        spec, &w[i + 1],
        primitive_state(spec.equations, &state->physics, spec.dim,
                        load_fields(spec, u, spec.nodes, line_node(spec, line.d, line.index, i))));
  Edges edges;
  reconstruct_line(spec, state, w, line.middle->normal,
                   sweep->subcells->sensor.cell_damping[line.batch], &edges);
  exchange_along(spec, sweep, line, &edges);
  blend_traces(spec, sweep, line, &edges);
}

KERNEL void subcells_batch(Spec spec, const SubcellSweep *sweep, int item) {
  const Subcells *subcells = sweep->subcells;
  const GatherPlan *plan = &subcells->from_neighbours;
  const int batch = subcells->sensor.troubled.batch[item], width = spec.fields * spec.points;
  for (int d = 0; d < spec.dim; d++) {
    Vec room[2][WIDEST_BLOCK], unblended[2][WIDEST_BLOCK];
    const Vec *beyond[2];
    bool hangs[2];
    for (int end = 0; end < 2; end++) {
      const int side = 2 * d + end, target = batch * 2 * spec.dim + side;
      beyond[end] = gather(plan, target, value_blocks(spec, sweep->outer_nodes, width), room[end]);
      const LaneSet hanging = gather_hanging_lanes(plan, target);
      if (subcells->alone[target] || hanging) mend_neighbours(sweep, batch, side, room[end]);
      hangs[end] = hanging && spec.dim > 1 && spec.equations->constraints > 0;
      if (hangs[end])
        memcpy(unblended[end], &sweep->traces[trace_offset(spec, batch, side)],
               width * sizeof(Vec));
    }
    const Crossing middle = crossing_of(
        spec.dim, space_middle_normal(spec.dim, subcells->sensor.state->space, batch, d));
    for (int line = 0; line < spec.points; line++)
      update_line(spec, sweep, (Line){batch, d, line, &middle}, beyond);
    for (int end = 0; end < 2; end++)
      if (hangs[end]) check_hanging_traces(sweep, batch, 2 * d + end, unblended[end]);
  }
}
