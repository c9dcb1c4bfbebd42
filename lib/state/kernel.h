/* What kernels are made of. A kernel is written once, for a Spec, and compiled for each dimension
 * and degree with the Spec as a constant; see variants.h. */
#pragma once

#include "base/sum.h"
#include "space/line.h"
#include "state/variants.h"

/* How many batches ahead a sweep prefetches what lies far away. Those of convection do not in 3D,
 * where one batch fills the level 1 cache. */
enum { PREFETCH_DISTANCE = 4 };

/* Where a batch starts in an array of nodal values, of traces and of face values. */
POINTWISE size_t nodal_offset(Spec spec, int batch) {
  return (size_t)batch * spec.fields * spec.nodes;
}

POINTWISE size_t face_offset(Spec spec, int batch) {
  return (size_t)batch * spec.fields * spec.points;
}

POINTWISE size_t trace_offset(Spec spec, int batch, int side) {
  return ((size_t)batch * 2 * spec.dim + side) * spec.fields * spec.points;
}

/* All fields at one node or point, in values laid out as [field][count]. */
POINTWISE Fields load_fields(Spec spec, const Vec *values, int count, int k) {
  Fields u = {0};
  UNROLLED (f, spec.fields) u.f[f] = values[f * count + k];
  return u;
}

POINTWISE void store_fields(Spec spec, Vec *values, int count, int k, Fields u) {
  UNROLLED (f, spec.fields) values[f * count + k] = u.f[f];
}

POINTWISE Direction direction_of(int dim, const Vec *x) {
  Direction n = {0};
  UNROLLED (d, MAX_DIM)
    if (d < dim) n.x[d] = x[d];
  return n;
}

/* J ∇ξ_d. */
POINTWISE Direction node_direction(int dim, const NodeGeometry *geometry, int d) {
  return direction_of(dim, node_normal(dim, geometry, d));
}

/* Node i on a line in direction d. The line ends at point `line` of sides 2d and 2d+1. */
POINTWISE int line_node(Spec spec, int d, int line, int i) {
  const int stride = power_of(spec.n, d);
  const int plane = d + 1 < spec.dim ? line / stride : 0;
  return line + stride * (i + (spec.n - 1) * plane);
}

/* J ∇ξ_d at edge i of the subcells on a line in direction d. */
POINTWISE Direction space_edge_normal(Spec spec, const Space *space, int batch, int d, int line,
                                      int i) {
  const CellBatch *cells = &space->batch[batch];
  const SubcellEdge *edge = &space->basis.edge[i];
  if (spec.dim == 1 || !cells->stride) return node_direction(spec.dim, cells->geometry, d);
  Vec normal[MAX_DIM];
  if (spec.dim == 2) {
    shape_at_edge(cells->shape, d, space->basis.rule.node[line], edge, normal);
    return direction_of(2, normal);
  }
  const Vec *low = &cells->side_normals[(2 * d * spec.points + line) * MAX_DIM],
            *high = &low[spec.points * MAX_DIM];
  UNROLLED (k, MAX_DIM) normal[k] = low[k] + edge->from[spec.n] * (high[k] - low[k]);
  for (int j = 0; j < spec.n; j++) {
    const Vec *at_node =
        &node_normal(MAX_DIM, cells->geometry, d)[line_node(spec, d, line, j) * cells->stride];
    UNROLLED (k, MAX_DIM) normal[k] += edge->from[j] * (at_node[k] - low[k]);
  }
  return direction_of(MAX_DIM, normal);
}

/* The same at the centre of the cells. */
POINTWISE Direction space_middle_normal(int dim, const Space *space, int batch, int d) {
  const CellBatch *cells = &space->batch[batch];
  if (dim == 1 || !cells->stride) return node_direction(dim, cells->geometry, d);
  if (dim == MAX_DIM)
    return direction_of(dim, &cells->side_normals[(MAX_SIDES * space->points + d) * MAX_DIM]);
  static const SubcellEdge middle;
  Vec normal[2];
  shape_at_edge(cells->shape, d, 0, &middle, normal);
  return direction_of(2, normal);
}

/* Of 1/h_d there, over the directions. */
typedef struct {
  Vec largest, sum;
} InverseWidths;

static inline InverseWidths inverse_widths(const Space *space, int batch) {
  Vec largest = vec_of(0), sum = vec_of(0);
  for (int d = 0; d < space->dim; d++) {
    const Direction n = space_middle_normal(space->dim, space, batch, d);
    const Vec length = vec_sqrt(dot(space->dim, n.x, n.x));
    largest = vec_max(largest, length);
    sum += length;
  }
  const Vec size = space_cell_sizes(space, batch);
  return (InverseWidths){ldexp(0.5, space->dim) * largest / size,
                         ldexp(0.5, space->dim) * sum / size};
}

/* The place of a node along direction d. */
POINTWISE int node_along(Spec spec, int node, int d) { return node / power_of(spec.n, d) % spec.n; }

/* The line in direction d that a node lies on. */
POINTWISE int node_line(Spec spec, int node, int d) {
  const int stride = power_of(spec.n, d);
  return node % stride + node / (stride * spec.n) * stride;
}

/* Σ weight[i] values[node i of the line]. */
POINTWISE Vec line_sum(Spec spec, const double *weight, const Vec *values, int d, int line) {
  Vec sum = weight[0] * values[line_node(spec, d, line, 0)];
  UNROLLED (i, spec.n - 1) sum += weight[i + 1] * values[line_node(spec, d, line, i + 1)];
  return sum;
}

POINTWISE Folded fold_line(Spec spec, const Vec *values, int d, int line) {
  return fold(spec.n, &values[line_node(spec, d, line, 0)], line_node(spec, d, 0, 1));
}

/* The values of one scalar at the two ends of a line. */
POINTWISE void line_ends(Spec spec, const Basis *basis, const Vec *values, int d, int line,
                         Vec end[2]) {
  const Folded folded = fold_line(spec, values, d, line);
  line_traces(spec.n, basis, &folded, end);
}

/* Writes the traces of one field on all sides, which lie `stride` apart. */
POINTWISE void store_traces(Spec spec, const Basis *basis, const Vec *restrict values,
                            Vec *restrict traces, int stride) {
  UNROLLED (d, spec.dim)
    for (int line = 0; line < spec.points; line++) {
      Vec trace[2];
      line_ends(spec, basis, values, d, line, trace);
      UNROLLED (end, 2) traces[(2 * d + end) * stride + line] = trace[end];
    }
}

/* The same for all fields of a batch, from its nodal values to its [side][field][point]. */
KERNEL void store_batch_traces(Spec spec, const Basis *basis, const Vec *u, Vec *traces) {
  for (int f = 0; f < spec.fields; f++)
    store_traces(spec, basis, &u[f * spec.nodes], &traces[f * spec.points],
                 spec.fields * spec.points);
}

/* Where vectors start among the components. Without equations, several components are one vector.
 */
POINTWISE unsigned vectors_of(Spec spec) {
  return spec.equations ? vector_fields(spec.equations, spec.dim) : spec.fields > 1;
}

/* The values of all fields on a side or a face, in blocks that lie `width` apart. */
POINTWISE Blocks value_blocks(Spec spec, const Vec *data, int width) {
  return (Blocks){data, width, .values = spec.fields, .points = spec.points,
                  .vectors = vectors_of(spec)};
}

/* Face values as a cell sees them. It may point into itself, and so is not copied. */
typedef struct {
  const Vec *on[MAX_SIDES]; /* [component * points + point] */
  Vec room[MAX_SIDES][WIDEST_BLOCK];
} SideValues;

/* Gathers spec.fields components of face values that have `width` Vecs per face batch. */
KERNEL void gather_sides(Spec spec, const Space *space, int batch, const Vec *faces, int width,
                         SideValues *values) {
  UNROLLED (side, MAX_SIDES)
    if (side < 2 * spec.dim)
      values->on[side] = gather(&space->side_from_face, batch * 2 * spec.dim + side,
                                value_blocks(spec, faces, width), values->room[side]);
}

/* The same for fluxes. */
typedef struct {
  SideValues from_minus;   /* to the plus cell */
  Mask opposed[MAX_SIDES]; /* that is against the cell's own coordinate */
} SideFluxes;

KERNEL void gather_fluxes(Spec spec, const Space *space, int batch, const Vec *faces, int width,
                          SideFluxes *fluxes) {
  SideValues *values = &fluxes->from_minus;
  UNROLLED (side, MAX_SIDES) {
    if (side >= 2 * spec.dim) continue;
    values->on[side] = gather(&space->side_from_face, batch * 2 * spec.dim + side,
                              (Blocks){faces, width, .fluxes = spec.fields, .points = spec.points,
                                       .vectors = vectors_of(spec)},
                              values->room[side]);
    fluxes->opposed[side] =
        lanes_mask(space->batch[batch].is_plus[side] ^ (side % 2 ? 0 : ALL_LANES));
  }
}

/* The flux of one component at a point of side 2d or 2d+1, in the direction of ξ_d. */
POINTWISE Vec side_flux(Spec spec, const SideFluxes *fluxes, int side, int component, int point) {
  return vec_negate_where(fluxes->opposed[side],
                          fluxes->from_minus.on[side][component * spec.points + point]);
}

/* Fluxes through the surfaces ξ_d = const, or derivatives along ξ_d, are [component][d][node]. */
enum { MOST_NODAL_FLUX = MAX_DIM * MAX_NODES }; /* Vecs to a component */

POINTWISE int flux_offset(Spec spec, int component, int d) {
  return (component * spec.dim + d) * spec.nodes;
}

/* J times the divergence of the flux reconstruction, at the nodes: the scheme's weak divergence of
 * `flux`, with component `component` of `sides` on the sides. */
KERNEL void weak_divergence(Spec spec, const Basis *basis, const Vec *flux, const SideFluxes *sides,
                            int component, Vec *restrict divergence) {
  const Derivative *weak = &basis->correction[CORRECTION_RADAU].derivative;
  UNROLLED (d, spec.dim)
    for (int line = 0; line < spec.points; line++) {
      const Folded folded = fold_line(spec, &flux[d * spec.nodes], d, line);
      Vec at_end[2], term[MAX_N];
      UNROLLED (end, 2) at_end[end] = side_flux(spec, sides, 2 * d + end, component, line);
      line_derivative(spec.n, weak, &folded, at_end, term);
      UNROLLED (i, spec.n) {
        const int node = line_node(spec, d, line, i);
        divergence[node] = d == 0 ? term[i] : divergence[node] + term[i];
      }
    }
}

/* ∂/∂ξ_d of one scalar at the nodes. With `targets`, of the polynomial that `correction` makes of
 * it so that it takes their component `component` on the sides. */
KERNEL void reference_gradient(Spec spec, const Basis *basis, const Vec *values,
                               const Correction *correction, const SideValues *targets,
                               int component, Vec *restrict slope) {
  UNROLLED (d, spec.dim)
    for (int line = 0; line < spec.points; line++) {
      const Folded folded = fold_line(spec, values, d, line);
      Vec at_end[2], along[MAX_N];
      if (targets) {
        UNROLLED (end, 2) at_end[end] = targets->on[2 * d + end][component * spec.points + line];
        line_derivative(spec.n, &correction->derivative, &folded, at_end, along);
      } else {
        line_derivative(spec.n, &basis->derivative, &folded, NULL, along);
      }
      UNROLLED (i, spec.n) slope[d * spec.nodes + line_node(spec, d, line, i)] = along[i];
    }
}

/* J ∂/∂x_k at a node, from the derivatives in the reference coordinates. */
POINTWISE Vec scaled_derivative(Spec spec, const NodeGeometry *geometry, const Vec *slope, int node,
                                int k) {
  Vec sum = geometry->normal[k] * slope[node];
  UNROLLED (d, spec.dim - 1)
    sum += node_normal(spec.dim, geometry, d + 1)[k] * slope[(d + 1) * spec.nodes + node];
  return sum;
}

/* Some of the cell batches or of the face batches. Of those, the shared ones come first. */
typedef struct {
  int count;
  int *batch;
} BatchList;

/* Some face batches, and the cell batches whose traces they need. */
typedef struct {
  BatchList cells, faces;
} Batches;

/* Runs a task on the items of a list of face batches, or with NULL on all, and fetches the ghosts
 * that they read; see ghosts_sweep_faces. */
static inline void sweep_listed_faces(const Space *space, const Ghosts *ghosts,
                                      const BatchList *list, Vec *array, int width, Task task) {
  int shared = list ? 0 : space->shared_face_batches;
  while (list && shared < list->count && list->batch[shared] < space->shared_face_batches) shared++;
  ghosts_sweep_faces(ghosts, array, width, task, shared, list ? list->count : space->face_batches);
}

/* Nodal values that lie in one array for some batches, and in another for the rest. */
typedef struct {
  const Vec *rest, *chosen;
  const LaneSet *is_chosen; /* by batch; not read if the two are the same */
} Overlay;

static inline Overlay whole_array(const Vec *u) { return (Overlay){.rest = u, .chosen = u}; }

POINTWISE const Vec *overlay_batch(Spec spec, const Overlay *u, int batch) {
  const Vec *array = u->chosen != u->rest && u->is_chosen[batch] ? u->chosen : u->rest;
  return &array[nodal_offset(spec, batch)];
}

/* Item k of a list, where NULL stands for all batches. */
POINTWISE int listed_batch(const BatchList *list, int k) { return list ? list->batch[k] : k; }

/* The batch that is PREFETCH_DISTANCE items later in a list, or the last. */
POINTWISE int listed_ahead(const BatchList *list, int k) {
  return list->batch[k + PREFETCH_DISTANCE < list->count ? k + PREFETCH_DISTANCE : list->count - 1];
}

static inline int listed_count(const BatchList *list, const Space *space) {
  return list ? list->count : space->batches;
}
