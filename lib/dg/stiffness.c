/* The penalty dominates the operator. Its matrix P has the form Σ [p]² area/h over the face points,
 * and by Collatz and Wielandt no eigenvalue above the largest (|P| x)/x at a node, for any positive
 * x. The signs in P alternate from node to node, so |P| is hardly stiffer. The first x is the
 * stiffest mode of a uniform mesh, and power iteration on |P| fits it to any other. */
#include "dg/stiffness.h"

/* The first is exact on a uniform mesh, and more than these gain little on any. */
enum { ITERATIONS = 3 };

typedef struct {
  const ViscousSet *set;
  const Boundaries *boundaries;
  int process;
  double end[2][MAX_N]; /* |l_i(∓1)| */
  Vec *x;               /* nodal values */
  Vec *traces;          /* [cell batch][side][point, and then their sum], with the ghosts */
  Vec *faces;           /* [face batch][FaceTerm][point] */
} StiffnessSweep;

/* Both are times area/h. A coarse side takes the second, times its own trace. */
typedef enum { SUM_OF_TRACES, COARSE_SHARE, FACE_TERMS } FaceTerm;

POINTWISE Vec *side_traces(Spec spec, const StiffnessSweep *sweep, int batch, int side) {
  return &sweep->traces[((size_t)batch * 2 * spec.dim + side) * (spec.points + 1)];
}

POINTWISE void trace_mode(Spec spec, const StiffnessSweep *sweep, int batch) {
  const Vec *x = &sweep->x[nodal_offset(spec, batch)];
  for (int side = 0; side < 2 * spec.dim; side++) {
    Vec *trace = side_traces(spec, sweep, batch, side), sum = vec_of(0);
    for (int line = 0; line < spec.points; line++) {
      trace[line] = line_sum(spec, sweep->end[side % 2], x, side / 2, line);
      sum += trace[line];
    }
    trace[spec.points] = sum;
  }
}

KERNEL void start_batch(Spec spec, const StiffnessSweep *sweep, int batch) {
  const Space *space = sweep->set->state->space;
  Metrics metrics;
  space_metrics(space, batch, &metrics);
  for (int node = 0; node < spec.nodes; node++) {
    double shape = 1 / space->weight[node];
    UNROLLED (d, spec.dim)
      shape *= sweep->end[0][node_along(spec, node, d)] + sweep->end[1][node_along(spec, node, d)];
    sweep->x[nodal_offset(spec, batch) + node] =
        shape * metrics_at(&metrics, node)->inverse_jacobian;
  }
  trace_mode(spec, sweep, batch);
}
SPECIALISE_BY_SHAPE(start_batch, start_mode);

static bool is_penalised(const StiffnessSweep *sweep, int boundary) {
  if (boundary == NONE) return true;
  const Hold hold = sweep->boundaries->condition[boundary].hold[sweep->process];
  return hold != HOLDS_NOTHING && hold != HOLDS_FLUX;
}

/* Mortars have signs of their own. So a hanging face is shared out instead, by
 * [p]² ≤ (1 + θ) p⁻² + (1 + 1/θ) p⁺², with θ the ratio of the traces. */
KERNEL void face_batch(Spec spec, const StiffnessSweep *sweep, int batch) {
  const Space *space = sweep->set->state->space;
  const FaceBatch *faces = &space->face_batch[batch];
  const bool inner = faces->boundary == NONE, counts = is_penalised(sweep, faces->boundary);
  const Mask hangs = lanes_mask(inner ? gather_hanging_lanes(&space->face_from[PLUS], batch) : 0);
  const Blocks sums = {&sweep->traces[spec.points], spec.points + 1, .values = 1, .points = 1};
  Vec room[2][MAX_POINTS + 1], sum[2] = {vec_of(1), vec_of(1)};
  const Vec *trace[2] = {room[MINUS], room[PLUS]};
  for (int role = MINUS; role <= (inner ? PLUS : MINUS); role++) {
    const GatherPlan *plan = &space->face_from[role];
    trace[role] =
        gather(plan, batch, value_blocks(spec, sweep->traces, spec.points + 1), room[role]);
    if (mask_any(hangs)) sum[role] = *gather(plan, batch, sums, &room[role][spec.points]);
  }
  const Vec theta = sum[PLUS] / sum[MINUS];
  Vec *term = &sweep->faces[FACE_TERMS * face_offset(spec, batch)];
  for (int i = 0; i < spec.points; i++) {
    const FaceGeometry *geometry = face_geometry(faces, i);
    const Vec weight = counts ? geometry->area * geometry->inverse_width : vec_of(0);
    const Vec beyond =
        inner ? vec_select(hangs, theta * trace[MINUS][i], trace[PLUS][i]) : vec_of(0);
    term[SUM_OF_TRACES * spec.points + i] = weight * (trace[MINUS][i] + beyond);
    term[COARSE_SHARE * spec.points + i] = weight * (1 + 1 / theta);
  }
}
SPECIALISE_BY_SHAPE(face_batch, penalise_mode);

KERNEL void gather_penalty(Spec spec, const StiffnessSweep *sweep, int batch, int side,
                           Vec *penalty) {
  const GatherPlan *plan = &sweep->set->state->space->side_from_face;
  const int target = batch * 2 * spec.dim + side;
  const Mask is_coarse = lanes_mask(gather_hanging_lanes(plan, target));
  Vec room[FACE_TERMS * MAX_POINTS];
  const Vec *term = gather(
      plan, target,
      (Blocks){sweep->faces, FACE_TERMS * spec.points, .fluxes = FACE_TERMS, .points = spec.points},
      room);
  for (int i = 0; i < spec.points; i++)
    penalty[i] = vec_select(is_coarse,
                            vec_abs(term[COARSE_SHARE * spec.points + i]) *
                                side_traces(spec, sweep, batch, side)[i],
                            term[SUM_OF_TRACES * spec.points + i]);
}

/* The rest of the operator is the gradient's own term, whose eigenvalues on [-1, 1] are at most
 * q (q+1) (q+2) (q+3)/8, less the terms of consistency. On a stiff mode those outweigh it, except
 * along a line with a free end, and in the mixed derivatives of a skewed cell. Of the latter, a
 * third has been enough on all the meshes of tests/unit/stiffness.c. */
POINTWISE Vec gradient_term(Spec spec, const NodeGeometry *geometry, int d, Mask has_free_end) {
  const double n = spec.n, eigenvalue = (n - 1) * n * (n + 1) * (n + 2) / 8, mixed_share = 1.0 / 3;
  const Vec *normal = node_normal(spec.dim, geometry, d);
  Vec sum = vec_where(has_free_end, dot(spec.dim, normal, normal));
  UNROLLED (e, spec.dim)
    if (e != d)
      sum += mixed_share * vec_abs(dot(spec.dim, normal, node_normal(spec.dim, geometry, e)));
  return eigenvalue / penalty_constant(spec.n) * geometry->inverse_jacobian * sum;
}

/* Keeps the largest ratio, and makes the image the next x. */
KERNEL void cell_batch(Spec spec, const StiffnessSweep *sweep, int batch) {
  const Space *space = sweep->set->state->space;
  Metrics metrics;
  space_metrics(space, batch, &metrics);
  Vec penalty[MAX_SIDES][MAX_POINTS], largest = vec_of(0);
  for (int side = 0; side < 2 * spec.dim; side++)
    gather_penalty(spec, sweep, batch, side, penalty[side]);
  Vec *x = &sweep->x[nodal_offset(spec, batch)];
  for (int node = 0; node < spec.nodes; node++) {
    const NodeGeometry *geometry = metrics_at(&metrics, node);
    Vec image = vec_of(0);
    UNROLLED (d, spec.dim) {
      const int i = node_along(spec, node, d), line = node_line(spec, node, d);
      const Vec low = penalty[2 * d][line], high = penalty[2 * d + 1][line];
      image +=
          (sweep->end[0][i] * low + sweep->end[1][i] * high) * (1 / space->basis.rule.weight[i]) +
          gradient_term(spec, geometry, d, ~vec_positive(vec_min(low, high))) * x[node];
    }
    image *= geometry->inverse_jacobian;
    largest = vec_max(largest, image / x[node]);
    x[node] = image;
  }
  sweep->set->unit_stiffness[sweep->process][batch] = largest;
  trace_mode(spec, sweep, batch);
}
SPECIALISE_BY_SHAPE(cell_batch, lift_mode);

static void iterate(const StiffnessSweep *sweep) {
  const Space *space = sweep->set->state->space;
  PARALLEL(space->batches, variant_task(&start_mode, space, 1, sweep));
  for (int k = 0; k < ITERATIONS; k++) {
    ghosts_sweep_faces(space->ghosts, sweep->traces, space->points + 1,
                       variant_task(&penalise_mode, space, 1, sweep), space->shared_face_batches,
                       space->face_batches);
    PARALLEL(space->batches, variant_task(&lift_mode, space, 1, sweep));
  }
}

void find_unit_stiffness(const ViscousSet *set, const Boundaries *boundaries, Arena arena) {
  const Physics *physics = &set->state->physics;
  const Space *space = set->state->space;
  const size_t sides = (size_t)space->batches_with_ghosts * space->sides;
  StiffnessSweep sweep = {.set = set, .boundaries = boundaries};
  for (int end = 0; end < 2; end++)
    for (int i = 0; i < space->basis.n; i++) sweep.end[end][i] = fabs(space->basis.end[end][i]);
  sweep.x = arena_take(&arena, (size_t)space->batches * space->nodes);
  sweep.traces = arena_take(&arena, sides * (space->points + 1));
  sweep.faces = arena_take(&arena, (size_t)space->face_batches * FACE_TERMS * space->points);
  for (; sweep.process < physics->process_count; sweep.process++)
    if (physics->process[sweep.process].coefficient != 0) iterate(&sweep);
}
