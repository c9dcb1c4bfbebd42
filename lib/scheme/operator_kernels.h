/* The operator in the cells: the volume and surface terms of convection. */
#pragma once

#include "scheme/operator.h"

KERNEL void prefetch_cell_inputs(Spec spec, const CellBlock *block, int batch) {
  const Space *space = block->scheme->state->space;
  const Evaluation *evaluation = block->evaluation;
  if (spec.dim == MAX_DIM || batch >= space->batches) return;
  vec_prefetch(overlay_batch(spec, &evaluation->u, batch), spec.fields * spec.nodes);
  if (evaluation->use == USE_IN_STAGE)
    vec_prefetch(overlay_batch(spec, &evaluation->stage.base, batch), spec.fields * spec.nodes);
  space_prefetch_metrics(spec.dim, space, batch);
  UNROLLED (d, spec.dim)
    gather_prefetch(&space->side_from_face, batch * 2 * spec.dim + 2 * d + 1, block->face_flux,
                    spec.fields * spec.points, spec.fields * spec.points);
}

KERNEL void volume_fluxes(Spec spec, const Physics *physics, const Metrics *metrics, const Vec *u,
                          Vec *restrict flux) {
  for (int node = 0; node < spec.nodes; node++) {
    const Fields at_node = load_fields(spec, u, spec.nodes, node);
    UNROLLED (d, spec.dim) {
      const Direction across = node_direction(spec.dim, metrics_at(metrics, node), d);
      const Fields along = spec.equations->flux(physics, spec.dim, at_node, across);
      UNROLLED (f, spec.fields) flux[flux_offset(spec, f, d) + node] = along.f[f];
    }
  }
}

/* `from` is u + step (div σ̂ + s_h), and takes the place of those terms. */
KERNEL Update update_of_stage(Spec spec, const CellBlock *block, int batch, const Vec *u,
                              Vec *other_terms) {
  const StageUpdate *stage = &block->evaluation->stage;
  if (stage->mixed && stage->mixed->is_mixed[batch])
    return update_of_mixed_stage(block, batch, other_terms);
  const Update update = {.from = block->has_other_terms ? other_terms : u,
                         .base = overlay_batch(spec, &stage->base, batch),
                         .keep = vec_of(stage->keep),
                         .step = vec_of(stage->step),
                         .out = &stage->out[nodal_offset(spec, batch)]};
  if (block->has_other_terms) {
#pragma GCC unroll 4
    for (int k = 0; k < spec.fields * spec.nodes; k++)
      other_terms[k] = u[k] + update.step * other_terms[k];
  }
  return update;
}

/* The other terms become the whole rate. */
POINTWISE Update update_of_rate(Vec *other_terms) {
  return (Update){.from = other_terms,
                  .base = other_terms,
                  .keep = vec_of(1),
                  .step = vec_of(1),
                  .out = other_terms};
}

KERNEL void operator_batch(Spec spec, const CellBlock *block, int batch) {
  const State *state = block->scheme->state;
  const Basis *basis = &state->space->basis;
  const bool is_stage = block->evaluation->use == USE_IN_STAGE;
  const Vec *u = overlay_batch(spec, &block->evaluation->u, batch);
  prefetch_cell_inputs(spec, block, batch + PREFETCH_DISTANCE);

  Metrics metrics;
  space_metrics(state->space, batch, &metrics);
  SideFluxes surface;
  gather_fluxes(spec, state->space, batch, block->face_flux, spec.fields * spec.points, &surface);
  Vec volume[MAX_FIELDS * MOST_NODAL_FLUX];
  volume_fluxes(spec, &state->physics, &metrics, u, volume);

  Vec *other_terms = &block->other_terms[nodal_offset(spec, batch - block->begin)];
  Vec *traces = &block->scheme->traces[trace_offset(spec, batch, 0)], scale[MAX_NODES];
  const Update update =
      is_stage ? update_of_stage(spec, block, batch, u, other_terms) : update_of_rate(other_terms);
  for (int node = 0; node < spec.nodes; node++)
    scale[node] = update.step * metrics_at(&metrics, node)->inverse_jacobian;
  const Sensor *sensor = scheme_sensor(block->scheme);
  const bool is_troubled = block->subcells && sensor_flags(sensor, batch);
  for (int f = 0; f < spec.fields; f++) {
    Vec result[MAX_NODES];
    weak_divergence(spec, basis, &volume[flux_offset(spec, f, 0)], &surface, f, result);
    if (is_troubled)
      blend_divergence(spec, basis, sensor->blend[batch],
                       &block->subcells[nodal_offset(spec, batch) + f * spec.nodes], &surface, f,
                       result);
    for (int node = 0; node < spec.nodes; node++) {
      const int k = f * spec.nodes + node;
      const Vec change = (update.from[k] - update.base[k]) - scale[node] * result[node];
      update.out[k] = result[node] = update.base[k] + update.keep * change;
    }
    if (is_stage)
      store_traces(spec, basis, result, &traces[f * spec.points], spec.fields * spec.points);
  }
}
