/* Cockburn and Shu's slope limiter, in characteristic variables, behind two guards that keep it
 * off smooth flow. A cell is looked at only if the solution jumps at one of its faces by a fair
 * share of what it varies inside, as it does not in a resolved layer. And its slopes may pass the
 * neighbours' means by as much as a curvature that both neighbours confirm, as they do at a smooth
 * extremum. */
#include <string.h>

#include "limit/shock.h"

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
KERNEL void moments_batch(Spec spec, const ShockSweep *sweep, int batch) {
  if (!moments_are_wanted(spec, sweep->limiter, batch)) return;
  const Space *space = sweep->limiter->state->space;
  spec = with_fields(spec, sweep->limiter->state);
  Metrics metrics;
  space_metrics(space, batch, &metrics);
  Vec weight[MAX_NODES], size = vec_of(0);
  for (int node = 0; node < spec.nodes; node++)
    size += weight[node] = mean_weight(space, &metrics, node);
  const Vec inverse_size = 1 / size;
  const double normalise = 3.0 / power_of(2, spec.dim); /* 1 / ∫ξ² */
  for (int f = 0; f < spec.fields; f++) {
    const Vec *u = &sweep->u[nodal_offset(spec, batch) + f * spec.nodes];
    Vec sum = vec_of(0);
    for (int node = 0; node < spec.nodes; node++) sum += weight[node] * u[node];
    UNROLLED (d, spec.dim) {
      Vec slope = vec_of(0), *moments = moments_of(spec, sweep, batch, d);
      for (int line = 0; line < spec.points; line++)
        UNROLLED (i, spec.n) {
          const int node = line_node(spec, d, line, i);
          slope += normalise * space->weight[node] * space->basis.rule.node[i] * u[node];
        }
      moments[f] = sum * inverse_size;
      moments[spec.fields + f] = slope;
    }
  }
}
SPECIALISE_BY_SHAPE(moments_batch, find_moments);

/* The cells with a jump that counts beside their variation over the nodes. */
KERNEL void troubled_batch(Spec spec, const ShockSweep *sweep, int batch) {
  const State *state = sweep->limiter->state;
  spec = with_fields(spec, state);
  Vec jump = vec_of(0), variation = vec_of(0);
  for (int side = 0; side < 2 * spec.dim; side++)
    jump = vec_max(jump, gather_number(&state->space->side_from_face, batch * 2 * spec.dim + side,
                                       sweep->limiter->steep));
  sweep->limiter->troubled[batch] = 0;
  if (!mask_any(vec_positive(jump))) return;
  for (int k = 0; k < sweep->limiter->watched; k++) {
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
SPECIALISE_BY_SHAPE(troubled_batch, find_troubled);

void limit_shocks(const Limiter *limiter, Arena arena, Vec *u, Vec *traces) {
  if (!limiter->shocks) return;
  const State *state = limiter->state;
  const Space *space = state->space;
  const int width = 2 * space->dim * state->physics.fields;
  ShockSweep sweep = {.limiter = limiter,
                      .u = u,
                      .traces = traces,
                      .moments = arena_take(&arena, (size_t)space->batches_with_ghosts * width)};
  ghosts_sweep_faces(space->ghosts, traces, state_face_width(state),
                     system_task(KERNEL_FIND_JUMPS, state, &sweep), space->shared_face_batches,
                     space->inner_face_batches);
  const bool jumps = reduce_max(NULL, limiter->steep, space->inner_face_batches, 1) > 0;
  /* A rank with no jumps of its own still goes on, as its neighbours may want its moments. */
  if (!jumps && !space->ghosts) return;
  if (jumps)
    PARALLEL(space->batches, shape_task(&find_troubled, state, &sweep));
  else
    memset(limiter->troubled, 0, space->batches * sizeof(LaneSet));
  PARALLEL(space->batches, shape_task(&find_moments, state, &sweep));
  ghosts_begin_cells(space->ghosts, sweep.moments, width);
  PARALLEL(space->batches, system_task(KERNEL_LIMIT_SLOPES, state, &sweep));
  ghosts_end_cells(space->ghosts, sweep.moments, width);
  sweep.at_ghosts = true;
  if (space->ghosts) PARALLEL(space->batches, system_task(KERNEL_LIMIT_SLOPES, state, &sweep));
}
