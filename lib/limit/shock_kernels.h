/* The parts of the shock limiter that depend on the equations. */
#pragma once

#include "limit/lowest.h"
#include "limit/shock.h"

KERNEL void find_jumps_batch(Spec spec, const ShockSweep *sweep, int batch) {
  const State *state = sweep->limiter->state;
  const int watched = watched_count(spec.equations, spec.dim), width = spec.fields * spec.points;
  const Blocks blocks = {sweep->traces, width, watched, .points = spec.points,
                         .skipped = watched > 1 ? spec.fields - 2 : 0};
  Vec room[2][WIDEST_BLOCK];
  const Vec *trace[2];
  UNROLLED (role, 2)
    trace[role] = gather(&state->space->face_from[role], batch, blocks, room[role]);
  UNROLLED (role, 2)
    UNROLLED (k, watched)
      gather_prefetch(&state->space->face_from[role], batch + PREFETCH_DISTANCE,
                      &sweep->traces[watched_field(spec, k) * spec.points], width, spec.points);
  const double least = LEAST_JUMP * sweep->limiter->threshold_share;
  Mask counts = {0};
  UNROLLED (c, watched)
    UNROLLED (i, spec.points) {
      const int k = block_offset(blocks, c) + i;
      counts |= vec_less(least * size_of(spec, state, trace[MINUS][k], trace[PLUS][k]),
                         vec_abs(trace[MINUS][k] - trace[PLUS][k]));
    }
  Vec jump = vec_of(0);
  for (int c = 0; c < watched && mask_any(counts); c++)
    UNROLLED (i, spec.points) {
      const int k = block_offset(blocks, c) + i;
      jump = vec_max(jump, relative_gap(spec, state, trace[MINUS][k], trace[PLUS][k]));
    }
  sweep->limiter->steep[batch] = vec_where(counts, jump);
}

/* A cell between its two neighbours in one direction. All are changes along that direction. */
typedef enum {
  SLOPE,
  RISE_FROM_LOW_SIDE, /* from the side's mean to the cell's */
  RISE_TO_HIGH_SIDE,
  STEP_FROM_LOW, /* from the neighbour's mean to the cell's */
  STEP_TO_HIGH,
  SLOPE_OF_LOW,
  SLOPE_OF_HIGH,
  CHANGE_COUNT
} Change;

typedef struct {
  Fields of[CHANGE_COUNT];
  Mask lacks[2]; /* by end: there is no neighbour */
} Stencil;

/* From a coarser or a finer cell a slope scales as a flux does. */
KERNEL void fill_stencil(Spec spec, const ShockSweep *sweep, int batch, int d, Stencil *stencil) {
  const Limiter *limiter = sweep->limiter;
  const double *weight = limiter->state->space->basis.rule.weight;
  const Vec *own = moments_of(spec, sweep, batch, d);
  stencil->of[SLOPE] = load_fields(spec, own + spec.fields, 1, 0);
  UNROLLED (end, 2) {
    const int side = 2 * d + end, target = batch * 2 * spec.dim + side;
    Vec room[2 * MAX_FIELDS];
    const Vec *other = gather(
        &limiter->from_neighbours, target,
        (Blocks){sweep->moments, 2 * spec.fields, spec.fields, spec.fields, .points = 1}, room);
    stencil->lacks[end] = lanes_mask(limiter->alone[target]);
    const double outwards = end ? 1 : -1;
    UNROLLED (f, spec.fields) {
      const Vec *trace = &sweep->traces[trace_offset(spec, batch, side) + f * spec.points];
      const Vec side_mean = spec.dim == 1 ? trace[0] : 0.5 * line_sum(spec, weight, trace, 0, 0);
      stencil->of[RISE_FROM_LOW_SIDE + end].f[f] = outwards * (side_mean - own[f]);
      stencil->of[STEP_FROM_LOW + end].f[f] =
          vec_where(~stencil->lacks[end], outwards * (other[f] - own[f]));
      stencil->of[SLOPE_OF_LOW + end].f[f] =
          vec_negate_where(lanes_mask(limiter->opposed[target]), other[spec.fields + f]);
    }
  }
}

/* Limits the slope of one wave, and returns by how much its side values overshoot. At a boundary
 * the one neighbour stands for both. The neighbours' slopes only confirm the curvature of the
 * means: a bound that followed them would answer them threefold, and magnify rounding in each
 * stage. */
KERNEL Vec limit_wave(Stencil *stencil, int wave, double steepest) {
  Vec change[CHANGE_COUNT];
#pragma GCC unroll 8
  for (Change k = 0; k < CHANGE_COUNT; k++) change[k] = stencil->of[k].f[wave];
  const Vec low = vec_select(stencil->lacks[0], change[STEP_TO_HIGH], change[STEP_FROM_LOW]);
  const Vec high = vec_select(stencil->lacks[1], low, change[STEP_TO_HIGH]);
  const Vec curvature = high - low, monotone = steepest * vec_minmod(low, high);
  const Vec confirmed = vec_minmod(curvature, vec_minmod(2 * low - 4 * change[SLOPE_OF_LOW],
                                                         4 * change[SLOPE_OF_HIGH] - 2 * high));
  const Vec allowance =
      vec_where(vec_less(LEAST_CONFIRMED * vec_abs(curvature), vec_abs(confirmed)),
                CURVATURE_ALLOWANCE * vec_abs(curvature));
  const Vec least = vec_min(monotone, -allowance), most = vec_max(monotone, allowance);
  stencil->of[SLOPE].f[wave] = vec_clamp(change[SLOPE], least, most);
  const Vec from_low = change[RISE_FROM_LOW_SIDE], to_high = change[RISE_TO_HIGH_SIDE];
  return vec_max(vec_max(from_low, to_high) - most, least - vec_min(from_low, to_high));
}

/* Limits stencil->of[SLOPE] field by field, and returns the lanes that overshoot. */
KERNEL Mask limit_fields(Spec spec, const Limiter *limiter, const Fields *mean, Stencil *stencil) {
  const State *state = limiter->state;
  /* Where the flux is not convex, a slope that reaches the neighbour's mean steepens a rarefaction
   * into a shock that breaks the entropy condition. Half of that is the minmod limiter. */
  const double steepest = state->physics.is_non_convex ? 0.5 : 1;
  if (spec.fields == 1)
    return vec_less(vec_of(LEAST_OVERSHOOT * limiter->threshold_share * state->ledger.amplitude),
                    limit_wave(stencil, 0, steepest));
  const Scales scales = state_scales(state);
  Vec overshoot = vec_of(0);
  for (int f = 0; f < spec.fields; f++)
    overshoot =
        vec_max(overshoot, limit_wave(stencil, f, steepest) * (scales.field[0] / scales.field[f]));
  return vec_less(LEAST_OVERSHOOT * vec_abs(mean->f[0]), overshoot);
}

/* The same wave by wave, if the equations know their waves. */
KERNEL Mask limit_stencil(Spec spec, const Limiter *limiter, const Vec *normal, const Fields *mean,
                          Stencil *restrict stencil) {
  const State *state = limiter->state;
  const Equations *equations = spec.equations;
  if (!equations->to_waves) return limit_fields(spec, limiter, mean, stencil);
  const Vec inverse_length = 1 / vec_sqrt(dot(MAX_DIM, normal, normal));
  Direction n;
  UNROLLED (d, MAX_DIM) n.x[d] = normal[d] * inverse_length;
  for (Change k = 0; k < CHANGE_COUNT; k++)
    stencil->of[k] = equations->to_waves(&state->physics, spec.dim, *mean, n, stencil->of[k]);
  Vec overshoot = vec_of(0);
  for (int wave = 0; wave < spec.fields; wave++)
    overshoot = vec_max(overshoot, limit_wave(stencil, wave, 1));
  stencil->of[SLOPE] =
      equations->from_waves(&state->physics, spec.dim, *mean, n, stencil->of[SLOPE]);
  return vec_less(LEAST_OVERSHOOT * vec_abs(mean->f[0]), overshoot);
}

/* Puts mean + Σ slope_d (ξ_d - its mean over the cell) into the marked lanes. */
KERNEL void make_linear(Spec spec, const Space *space, int batch, Mask lanes, const Fields *mean,
                        const Stencil *stencil, Vec *u) {
  const double *xi = space->basis.rule.node;
  Metrics metrics;
  space_metrics(space, batch, &metrics);
  Vec size = vec_of(0), centroid[MAX_DIM] = {0};
  for (int node = 0; node < spec.nodes; node++) {
    const Vec weight = mean_weight(space, &metrics, node);
    size += weight;
    UNROLLED (d, spec.dim) centroid[d] += weight * xi[node_along(spec, node, d)];
  }
  UNROLLED (d, spec.dim) centroid[d] /= size;
  for (int node = 0; node < spec.nodes; node++)
    UNROLLED (f, spec.fields) {
      Vec rise = vec_of(0);
      UNROLLED (d, spec.dim)
        rise += stencil[d].of[SLOPE].f[f] * (xi[node_along(spec, node, d)] - centroid[d]);
      u[f * spec.nodes + node] = vec_select(lanes, mean->f[f] + rise, u[f * spec.nodes + node]);
    }
}

KERNEL bool meets_ghosts(Spec spec, const Limiter *limiter, int batch) {
  const Space *space = limiter->state->space;
  for (int side = 0; side < 2 * spec.dim && space->ghosts; side++) {
    int block[MOST_BLOCKS_READ];
    const int count =
        gather_blocks_read(&limiter->from_neighbours, batch * 2 * spec.dim + side, block);
    for (int k = 0; k < count; k++)
      if (block[k] >= space->batches * spec.dim) return true;
  }
  return false;
}

KERNEL void limit_slopes_batch(Spec spec, const ShockSweep *sweep, int batch) {
  if (!sweep->limiter->troubled[batch] ||
      meets_ghosts(spec, sweep->limiter, batch) != sweep->at_ghosts)
    return;
  const Mask troubled = lanes_mask(sweep->limiter->troubled[batch]);
  const State *state = sweep->limiter->state;
  spec = with_degree(spec, state);
  const Fields mean = load_fields(spec, moments_of(spec, sweep, batch, 0), 1, 0);
  Stencil stencil[MAX_DIM];
  Mask overshoots = {0};
  for (int d = 0; d < spec.dim; d++) {
    fill_stencil(spec, sweep, batch, d, &stencil[d]);
    overshoots |= troubled & limit_stencil(spec, sweep->limiter,
                                           state->space->batch[batch].geometry->normal[d], &mean,
                                           &stencil[d]);
  }
  if (!mask_any(overshoots)) return;
  make_linear(spec, state->space, batch, overshoots, &mean, stencil,
              &sweep->u[nodal_offset(spec, batch)]);
  retrace_batch(state, batch, sweep->u, sweep->traces);
  if (spec.equations->constraints == 0 || !sweep->limiter->positivity) return;
  sweep->limiter->lost[batch] = 0;
  if (!clearly_positive(spec, state, &sweep->u[nodal_offset(spec, batch)]))
    keep_lanes_positive(sweep->limiter, batch, mask_lanes(overshoots), sweep->u, sweep->traces);
}
