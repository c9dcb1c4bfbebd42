/* Cockburn and Shu's slope limiter, in characteristic variables, behind two guards that keep it
 * off smooth flow. A cell is looked at only if the solution jumps at one of its faces by a fair
 * share of what it varies inside, as it does not in a resolved layer. And its slopes may pass the
 * neighbours' means by as much as a curvature that both neighbours confirm, as they do at a smooth
 * extremum. */
#include <string.h>

#include "equations/waves.h"
#include "limit/positivity.h"

/* The least jump, and the least overshoot, that count. Both are relative to the density and the
 * energy there or, for a scalar law, to the amplitude of its data. */
static const double LEAST_JUMP = 2e-3, LEAST_OVERSHOOT = 5e-4;

/* The least jump as a share of the variation in the cell. In smooth flow that share falls like h^q;
 * beside a discontinuity it does not fall at all. */
static const double LEAST_JUMP_SHARE = 0.05;

/* On a parabola, a slope passes the neighbours' means only where it is below half the second
 * difference. The margin is for curvature that varies. */
static const double CURVATURE_ALLOWANCE = 0.75;

/* The share of a cell's curvature that both neighbours must show. */
static const double LEAST_CONFIRMED = 0.25;

typedef struct {
  const Limiter *limiter;
  Vec *u, *traces;
  bool at_ghosts; /* whether the batches to limit are those beside ghosts, or the others */
} ShockSweep;

/* What the difference of two values of a watched field is measured by. */
POINTWISE Vec size_of(Spec spec, const State *state, Vec a, Vec b) {
  return spec.equations->gas ? vec_max(vec_abs(a), vec_abs(b)) : vec_of(state->ledger.amplitude);
}

POINTWISE Vec relative_gap(Spec spec, const State *state, Vec a, Vec b) {
  return vec_ratio(vec_abs(a - b), size_of(spec, state, a, b));
}

/* The watched fields are the first and, where it is the energy, the last. */
POINTWISE int watched_field(Spec spec, int k) { return k == 0 ? 0 : spec.fields - 1; }

KERNEL void find_jumps(Spec spec, const ShockSweep *sweep, int batch) {
  const State *state = sweep->limiter->state;
  const int watched = 1 + spec.equations->energy, width = spec.fields * spec.points;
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
  Mask counts = {0};
  UNROLLED (c, watched)
    UNROLLED (i, spec.points) {
      const int k = block_offset(blocks, c) + i;
      counts |= vec_less(LEAST_JUMP * size_of(spec, state, trace[MINUS][k], trace[PLUS][k]),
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
TASK_BY_EQUATIONS(find_jumps)

/* [cell batch][direction][mean, then the slope along it][field] */
POINTWISE Vec *moments_of(Spec spec, const Limiter *limiter, int batch, int d) {
  return &limiter->scratch[((size_t)batch * spec.dim + d) * 2 * spec.fields];
}

/* Whether a batch or one of its neighbours is troubled. */
KERNEL bool moments_are_wanted(Spec spec, const Limiter *limiter, int batch) {
  LaneSet troubled = limiter->troubled[batch];
  for (int side = 0; side < 2 * spec.dim && !troubled; side++) {
    int block[MOST_BLOCKS_READ];
    const int count =
        gather_blocks_read(&limiter->from_neighbours, batch * 2 * spec.dim + side, block);
    for (int k = 0; k < count; k++) troubled |= limiter->troubled[block[k] / spec.dim];
  }
  return troubled;
}

/* The slope along ξ_d is the coefficient of ξ_d: what it adds to the mean at the side. */
KERNEL void find_moments(Spec spec, const ShockSweep *sweep, int batch) {
  if (!moments_are_wanted(spec, sweep->limiter, batch)) return;
  const Space *space = sweep->limiter->state->space;
  const Vec *u = &sweep->u[nodal_offset(spec, batch)];
  const Fields mean = cell_means(spec, space, batch, u);
  const double normalise = 3.0 / (2 * spec.dim); /* 1 / ∫ξ² */
  UNROLLED (d, spec.dim) {
    Fields slope = {0};
    for (int line = 0; line < spec.points; line++)
      UNROLLED (i, spec.n) {
        const int node = line_node(spec, d, line, i);
        const double weight = normalise * space->weight[node] * space->basis.rule.node[i];
        UNROLLED (f, spec.fields) slope.f[f] += weight * u[f * spec.nodes + node];
      }
    Vec *moments = moments_of(spec, sweep->limiter, batch, d);
    store_fields(spec, moments, 1, 0, mean);
    store_fields(spec, moments + spec.fields, 1, 0, slope);
  }
}
TASK_BY_EQUATIONS(find_moments)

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
  const Vec *own = moments_of(spec, limiter, batch, d);
  stencil->of[SLOPE] = load_fields(spec, own + spec.fields, 1, 0);
  UNROLLED (end, 2) {
    const int side = 2 * d + end, target = batch * 2 * spec.dim + side;
    Vec room[2 * MAX_FIELDS];
    const Vec *other = gather(
        &limiter->from_neighbours, target,
        (Blocks){limiter->scratch, 2 * spec.fields, spec.fields, spec.fields, .points = 1}, room);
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
KERNEL Vec limit_wave(Stencil *stencil, int wave) {
  Vec change[CHANGE_COUNT];
#pragma GCC unroll 8
  for (Change k = 0; k < CHANGE_COUNT; k++) change[k] = stencil->of[k].f[wave];
  const Vec low = vec_select(stencil->lacks[0], change[STEP_TO_HIGH], change[STEP_FROM_LOW]);
  const Vec high = vec_select(stencil->lacks[1], low, change[STEP_TO_HIGH]);
  const Vec curvature = high - low, monotone = vec_minmod(low, high);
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

/* Limits stencil->of[SLOPE], and returns the lanes that overshoot. */
KERNEL Mask limit_stencil(Spec spec, const State *state, const Vec *normal, const Fields *mean,
                          Stencil *stencil) {
  if (!spec.equations->gas)
    return vec_less(vec_of(LEAST_OVERSHOOT * state->ledger.amplitude), limit_wave(stencil, 0));
  const Vec inverse_length = 1 / vec_sqrt(dot(MAX_DIM, normal, normal));
  const Direction n = {{normal[0] * inverse_length, normal[1] * inverse_length}};
  const Waves waves = waves_about(spec.equations, &state->physics, spec.dim, *mean, n);
  for (Change k = 0; k < CHANGE_COUNT; k++) stencil->of[k] = to_waves(&waves, stencil->of[k]);
  Vec overshoot = vec_of(0);
  for (int wave = 0; wave < spec.fields; wave++)
    overshoot = vec_max(overshoot, limit_wave(stencil, wave));
  stencil->of[SLOPE] = from_waves(&waves, stencil->of[SLOPE]);
  return vec_less(LEAST_OVERSHOOT * mean->f[DENSITY], overshoot);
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
    UNROLLED (d, spec.dim) centroid[d] += weight * xi[d == 0 ? node % spec.n : node / spec.n];
  }
  UNROLLED (d, spec.dim) centroid[d] /= size;
  for (int node = 0; node < spec.nodes; node++)
    UNROLLED (f, spec.fields) {
      Vec rise = vec_of(0);
      UNROLLED (d, spec.dim)
        rise +=
            stencil[d].of[SLOPE].f[f] * (xi[d == 0 ? node % spec.n : node / spec.n] - centroid[d]);
      u[f * spec.nodes + node] = vec_select(lanes, mean->f[f] + rise, u[f * spec.nodes + node]);
    }
}

/* The cells with a jump that counts beside their variation over the nodes. */
KERNEL void find_troubled(Spec spec, const ShockSweep *sweep, int batch) {
  const State *state = sweep->limiter->state;
  Vec jump = vec_of(0), variation = vec_of(0);
  for (int side = 0; side < 2 * spec.dim; side++)
    jump = vec_max(jump, gather_number(&state->space->side_from_face, batch * 2 * spec.dim + side,
                                       sweep->limiter->steep));
  sweep->limiter->troubled[batch] = 0;
  if (!mask_any(vec_positive(jump))) return;
  UNROLLED (k, 1 + spec.equations->energy) {
    const Vec *u = &sweep->u[nodal_offset(spec, batch) + watched_field(spec, k) * spec.nodes];
    Vec least = u[0], most = u[0];
    for (int node = 1; node < spec.nodes; node++) {
      least = vec_min(least, u[node]);
      most = vec_max(most, u[node]);
    }
    variation = vec_max(variation, relative_gap(spec, state, least, most));
  }
  sweep->limiter->troubled[batch] = mask_lanes(vec_less(LEAST_JUMP_SHARE * variation, jump));
}
TASK_BY_EQUATIONS(find_troubled)

KERNEL bool meets_ghosts(Spec spec, const Limiter *limiter, int batch) {
  const Space *space = limiter->state->space;
  for (int side = 0; side < 2 * spec.dim && space->halo; side++) {
    int block[MOST_BLOCKS_READ];
    const int count =
        gather_blocks_read(&limiter->from_neighbours, batch * 2 * spec.dim + side, block);
    for (int k = 0; k < count; k++)
      if (block[k] >= space->batches * spec.dim) return true;
  }
  return false;
}

KERNEL void limit_batch(Spec spec, const ShockSweep *sweep, int batch) {
  if (!sweep->limiter->troubled[batch] ||
      meets_ghosts(spec, sweep->limiter, batch) != sweep->at_ghosts)
    return;
  const Mask troubled = lanes_mask(sweep->limiter->troubled[batch]);
  const State *state = sweep->limiter->state;
  const Fields mean = load_fields(spec, moments_of(spec, sweep->limiter, batch, 0), 1, 0);
  Stencil stencil[MAX_DIM];
  Mask overshoots = {0};
  for (int d = 0; d < spec.dim; d++) {
    fill_stencil(spec, sweep, batch, d, &stencil[d]);
    overshoots |=
        troubled & limit_stencil(spec, state, state->space->batch[batch].geometry->normal[d], &mean,
                                 &stencil[d]);
  }
  if (!mask_any(overshoots)) return;
  make_linear(spec, state->space, batch, overshoots, &mean, stencil,
              &sweep->u[nodal_offset(spec, batch)]);
  store_batch_traces(spec, &state->space->basis, &sweep->u[nodal_offset(spec, batch)],
                     &sweep->traces[trace_offset(spec, batch, 0)]);
  keep_batch_positive(spec, sweep->limiter, batch, mask_lanes(overshoots), sweep->u, sweep->traces);
}
TASK_BY_EQUATIONS(limit_batch)

void limit_shocks(const Limiter *limiter, Vec *u, Vec *traces) {
  if (!limiter->shocks) return;
  const State *state = limiter->state;
  const Space *space = state->space;
  const ShockSweep sweep = {limiter, u, traces, false};
  halo_sweep_faces(space->halo, traces, state_face_width(state), find_jumps_task(state, &sweep),
                   space->shared_face_batches, space->inner_face_batches);
  const bool jumps = reduce_max(NULL, limiter->steep, space->inner_face_batches, 1) > 0;
  /* A rank with no jumps of its own still goes on, as its neighbours may want its moments. */
  if (!jumps && !space->halo) return;
  if (jumps)
    PARALLEL(space->batches, find_troubled_task(state, &sweep));
  else
    memset(limiter->troubled, 0, space->batches * sizeof(LaneSet));
  const int width = 2 * space->dim * state->physics.fields;
  PARALLEL(space->batches, find_moments_task(state, &sweep));
  halo_begin_cells(space->halo, limiter->scratch, width);
  PARALLEL(space->batches, limit_batch_task(state, &sweep));
  halo_end_cells(space->halo, limiter->scratch, width);
  if (space->halo)
    PARALLEL(space->batches, limit_batch_task(state, &(ShockSweep){limiter, u, traces, true}));
}
