/* The kernels of the estimator. */
#pragma once

#include "equations/diffusive_flux.h"
#include "estimate/indicators.h"
#include "estimate/reconstruct.h"
#include "estimate/unresolved.h"

/* A change of less than this share of a value, from node to node or in a step, may be the rounding
 * error that a long run gathers. */
static const double ROUNDING = 1e-12;

/* Integrands, and then their integrals over the cells. */
typedef struct {
  Vec hyperbolic, parabolic, model_flux;
  Vec entropic; /* R_H² in the norm of the entropy */
  Vec dissipation[MAX_PROCESSES], dissipation_noise[MAX_PROCESSES];
  Vec variation, size; /* h² |∇v̂|² and |v̂|², scaled as the residual is */
} Squares;

/* v̂ at a node, with its derivatives along the axes. */
typedef struct {
  Fields value, derivative[MAX_DIM];
  Fields base; /* the state that gives the entropy's weights and the diffusivities */
  Fields diffused_derivative[MAX_DIM];
  Vec resolution; /* 1 / (the distance between nodes)² */
} NodeValues;

POINTWISE Vec scaled_square(Spec spec, const double *scale, Fields a) {
  Vec sum = vec_of(0);
  UNROLLED (f, spec.fields) sum += scale[f] * a.f[f] * a.f[f];
  return sum;
}

/* Adds each process's dissipation in the full model, and gives ε̂ g by direction. */
POINTWISE void add_dissipation(Spec spec, const IndicatorSweep *sweep, int batch,
                               const NodeValues *v, Vec weight, Squares *sum, Fields *model_flux) {
  const Physics *physics = &sweep->at.state->physics;
  const Fields p = spec.equations->diffused(physics, spec.dim, v->base);
  const Vec factor = spec.equations->diffusion_factor && physics->diffusion_varies
                         ? spec.equations->diffusion_factor(physics, spec.dim, p)
                         : vec_of(1);
  UNROLLED (index, spec.equations->processes) {
    const Process shape = process_shape(spec.equations, spec.dim, index);
    const Process *process = &physics->process[index];
    Tensor gradient = {0};
    UNROLLED (c, shape.count)
      UNROLLED (k, spec.dim) gradient.of[c][k] = v->diffused_derivative[k].f[shape.first + c];
    const Tensor g = diffusive_flux(spec.dim, shape.count, process->newtonian,
                                    process->coefficient * factor, gradient);
    const ProcessState local = spec.equations->process_state(physics, spec.dim, v->base, index);
    const Vec model = sweep->at.set->model[index][batch];
    UNROLLED (c, shape.count) {
      sum->dissipation[index] +=
          weight * local.entropy_weight * dot(spec.dim, g.of[c], gradient.of[c]);
      UNROLLED (k, spec.dim) {
        model_flux[k].f[shape.first + c] += model * g.of[c][k];
        if (shape.works)
          model_flux[k].f[spec.fields - 1] += model * g.of[c][k] * p.f[shape.first + c];
      }
    }
    sum->dissipation_noise[index] += weight * local.entropy_weight * process->coefficient * factor *
                                     local.magnitude * local.magnitude * v->resolution;
  }
}

/* Component k of ∂x/∂ξ_d over J, from the normals. */
POINTWISE Vec tangent_over_jacobian(int dim, const NodeGeometry *geometry, int d, int k) {
  if (dim == 1) return vec_of(1);
  if (dim == 2)
    return (d == k ? 1 : -1) * node_normal(dim, geometry, 1 - d)[1 - k] *
           geometry->inverse_jacobian;
  const Vec *a = node_normal(dim, geometry, (d + 1) % 3),
            *b = node_normal(dim, geometry, (d + 2) % 3);
  return (a[(k + 1) % 3] * b[(k + 2) % 3] - a[(k + 2) % 3] * b[(k + 1) % 3]) *
         geometry->inverse_jacobian * geometry->inverse_jacobian;
}

/* σ̂ - ε̂ g in direction k. */
POINTWISE Fields flux_defect(Spec spec, const Midpoint *at, const NodeGeometry *geometry, int batch,
                             int node, int k, Fields model_flux) {
  Fields defect = {0};
  UNROLLED (d, spec.dim) {
    const Vec factor = tangent_over_jacobian(spec.dim, geometry, d, k);
    const Fields flux =
        load_fields(spec, &at->flux[d][nodal_offset(spec, batch)], spec.nodes, node);
    UNROLLED (f, spec.fields) defect.f[f] += at->flux_weight * factor * flux.f[f];
  }
  UNROLLED (f, spec.fields) defect.f[f] -= model_flux.f[f];
  return defect;
}

/* The entropy's second derivative in the direction du, as far as the diffused variables show it. */
POINTWISE Vec entropy_square(Spec spec, const Physics *physics, Fields u, Fields du) {
  const Fields dp = spec.equations->diffused_derivative(physics, spec.dim, u, du);
  Vec sum = vec_of(0);
  UNROLLED (index, spec.equations->processes) {
    const Process shape = process_shape(spec.equations, spec.dim, index);
    const ProcessState local = spec.equations->process_state(physics, spec.dim, u, index);
    sum += local.entropy_weight * local.capacity *
           dot(shape.count, &dp.f[shape.first], &dp.f[shape.first]);
  }
  return sum;
}

/* The flux of a slow flow dissipates a compression only z times as fast as sound would. */
POINTWISE Fields with_slowed_sound(Spec spec, const Physics *physics, Fields u, Fields rate) {
  if (!spec.equations->sound || !flux_is_slow(physics)) return rate;
  const Sound sound = spec.equations->sound(physics, spec.dim, u);
  Vec omitted = vec_of(0);
  UNROLLED (f, spec.fields)
    omitted += (1 - slowness_of_flow(physics)) * sound.gauge.f[f] * rate.f[f];
  UNROLLED (f, spec.fields) rate.f[f] -= omitted * sound.wave.f[f];
  return rate;
}

/* The inverse of the time in which waves, slowed likewise, and diffusion pass from node to node. */
POINTWISE Vec node_frequency(Spec spec, const Physics *physics, const NodeGeometry *geometry,
                             Fields u) {
  const Vec per_length = 0.5 * (2 * spec.n - 1) * geometry->inverse_jacobian;
  const Vec diffusivity = largest_diffusivity(spec.equations, physics, spec.dim, u);
  Vec sum = vec_of(0);
  UNROLLED (d, spec.dim) {
    const Direction n = node_direction(spec.dim, geometry, d);
    const Speeds fan = spec.equations->speeds(physics, spec.dim, u, n);
    sum += largest_speed(fan) -
           (1 - slowness_of_flow(physics)) * 0.5 * (fan.fastest - fan.slowest) +
           diffusivity * per_length * dot(spec.dim, n.x, n.x);
  }
  return per_length * sum;
}

POINTWISE void add_node(Spec spec, const IndicatorSweep *sweep, int batch, int node,
                        const NodeGeometry *geometry, const NodeValues *v, Squares *sum) {
  const Midpoint *at = &sweep->at;
  const Space *space = at->state->space;
  const Vec weight = space->weight[node] * geometry->jacobian;
  const size_t offset = nodal_offset(spec, batch);

  Fields residual = load_fields(spec, &at->net_rate[offset], spec.nodes, node);
  if (at->source)
    UNROLLED (f, spec.fields) residual.f[f] -= at->source[offset + f * spec.nodes + node];
  UNROLLED (k, spec.dim) {
    const Fields df = spec.equations->flux_derivative(&at->state->physics, spec.dim, v->value,
                                                      v->derivative[k], axis(k));
    UNROLLED (f, spec.fields) residual.f[f] += df.f[f];
    sum->variation +=
        weight * scaled_square(spec, sweep->residual_scale, v->derivative[k]) / v->resolution;
  }
  sum->hyperbolic += weight * scaled_square(spec, sweep->residual_scale, residual);
  sum->entropic +=
      weight * entropy_square(spec, &at->state->physics, v->base,
                              with_slowed_sound(spec, &at->state->physics, v->base, residual));
  sum->size += weight * scaled_square(spec, sweep->residual_scale, v->value);

  Fields model_flux[MAX_DIM] = {0};
  add_dissipation(spec, sweep, batch, v, weight, sum, model_flux);
  if (!at->set->touched[batch]) return;
  UNROLLED (k, spec.dim) {
    const Fields defect = flux_defect(spec, at, geometry, batch, node, k, model_flux[k]);
    sum->parabolic += weight * scaled_square(spec, sweep->flux_scale, defect);
    if (!spec.equations->has_square_entropy)
      sum->model_flux += weight * scaled_square(spec, sweep->flux_scale, model_flux[k]);
  }
}

/* A NaN is not taken for rounding, and so reaches the check of the sums. */
static inline void store_rates(const IndicatorSweep *sweep, int batch, const Squares *sum,
                               Vec frequency) {
  const State *state = sweep->at.state;
  const double noise = ROUNDING * ROUNDING, step = state->step_size;
  Vec *rates = &sweep->rates[(size_t)batch * RATE_COUNT];
  const Mask moves =
      ~vec_less(vec_max(sum->variation, step * step * sum->hyperbolic), noise * sum->size);
  rates[RATE_HYPERBOLIC] = vec_where(moves, sum->hyperbolic);
  rates[RATE_DISC] = vec_where(moves, sum->hyperbolic + sweep->inverse_epsilon * sum->parabolic);
  rates[RATE_NUMERICAL] =
      vec_where(moves, sweep->dissipation_scale * vec_ratio(sum->entropic, frequency));
  rates[RATE_MODEL] = vec_where(moves, sum->model_flux);
  for (int p = 0; p < state->physics.process_count; p++) {
    const Mask dissipates = ~vec_less(sum->dissipation[p], noise * sum->dissipation_noise[p]);
    rates[RATE_IF_SIMPLE + p] =
        vec_where(dissipates, sweep->dissipation_scale * sum->dissipation[p]);
    rates[RATE_MODEL] += (1 - sweep->at.set->model[p][batch]) * rates[RATE_IF_SIMPLE + p];
  }
}

/* Of all fields of v̂, or of what is interpolated like it. */
KERNEL void reference_slopes(Spec spec, const Basis *basis, const Vec *u, const SideValues *w,
                             Vec *slope) {
  for (int f = 0; f < spec.fields; f++)
    reference_gradient(spec, basis, &u[f * spec.nodes],
                       &basis->correction[solution_correction(spec.dim)], w, f,
                       &slope[flux_offset(spec, f, 0)]);
}

POINTWISE Fields derivative_along(Spec spec, const NodeGeometry *geometry, const Vec *slope,
                                  int node, int k) {
  Fields derivative = {0};
  UNROLLED (f, spec.fields)
    derivative.f[f] = geometry->inverse_jacobian *
                      scaled_derivative(spec, geometry, &slope[flux_offset(spec, f, 0)], node, k);
  return derivative;
}

KERNEL void indicator_batch(Spec spec, const IndicatorSweep *sweep, int batch) {
  const Space *space = sweep->at.state->space;
  const Physics *physics = &sweep->at.state->physics;
  const Basis *basis = &space->basis;
  const Correction *correction = &basis->correction[solution_correction(spec.dim)];
  const Vec *u = &sweep->at.u[nodal_offset(spec, batch)];
  SideValues w;
  gather_sides(spec, space, batch, sweep->at.face_state, spec.fields * spec.points, &w);
  Vec slope[MAX_FIELDS * MOST_NODAL_FLUX], diffused_slope[MAX_FIELDS * MOST_NODAL_FLUX];
  reference_slopes(spec, basis, u, &w, slope);
  const Unresolved cell = find_unresolved(spec, sweep->at.state, batch, sweep->at.u, &w);
  if (cell.anywhere) {
    Vec at_nodes[MAX_FIELDS * MAX_NODES];
    SideValues on_sides;
    diffused_in_cell(spec, physics, cell.average, u, &w, at_nodes, &on_sides);
    reference_slopes(spec, basis, at_nodes, &on_sides, diffused_slope);
  }

  Metrics metrics;
  space_metrics(space, batch, &metrics);
  Squares sum = {0};
  for (int node = 0; node < spec.nodes; node++) {
    const NodeGeometry *geometry = metrics_at(&metrics, node);
    NodeValues v = {.value = load_fields(spec, u, spec.nodes, node)};
    /* Above 1D v̂ is v_h at the nodes. A system keeps v_h in 1D too, as v̂ need not be positive. */
    if (spec.dim == 1 && spec.equations->has_square_entropy)
      UNROLLED (end, 2)
        v.value.f[0] += correction->value[end][node] *
                        (w.on[end][0] - line_sum(spec, basis->end[end], u, 0, 0));
    v.base = blended(spec, &cell, v.value, cell.average);
    UNROLLED (k, spec.dim) {
      v.derivative[k] = derivative_along(spec, geometry, slope, node, k);
      v.diffused_derivative[k] =
          spec.equations->diffused_derivative(physics, spec.dim, v.base, v.derivative[k]);
      if (cell.anywhere)
        v.diffused_derivative[k] =
            blended(spec, &cell, v.diffused_derivative[k],
                    derivative_along(spec, geometry, diffused_slope, node, k));
      v.resolution +=
          dot(spec.dim, node_normal(spec.dim, geometry, k), node_normal(spec.dim, geometry, k));
    }
    v.resolution *=
        0.25 * spec.n * spec.n * geometry->inverse_jacobian * geometry->inverse_jacobian;
    add_node(spec, sweep, batch, node, geometry, &v, &sum);
  }
  /* At the corners, so that a mirror image has the same. */
  Vec frequency = vec_of(0);
  for (int corner = 0; corner < 1 << spec.dim; corner++) {
    int node = 0;
    UNROLLED (d, spec.dim) node += (corner >> d & 1) * (spec.n - 1) * power_of(spec.n, d);
    const Fields base = blended(spec, &cell, load_fields(spec, u, spec.nodes, node), cell.average);
    frequency = vec_max(frequency, node_frequency(spec, physics, metrics_at(&metrics, node), base));
  }
  store_rates(sweep, batch, &sum, frequency);
}

KERNEL void admissible_batch(Spec spec, const AdmissibleSweep *sweep, int batch) {
  if (spec.equations->constraints == 0) return;
  const State *state = sweep->state;
  spec = with_degree(spec, state);
  const size_t offset = nodal_offset(spec, batch);
  Vec *middle = &sweep->middle[offset];
  if (clearly_positive(spec, state, middle)) return;
  const Fields mean = cell_means(spec, state->space, batch, middle);
  const Lowest at_nodes = lowest_at_nodes(spec, state, batch, &mean, sweep->middle),
               on_sides = lowest_on_sides(spec, state, batch, &mean, sweep->traces);
  Mask lost = {0};
  UNROLLED (k, spec.equations->constraints)
    lost |= ~(vec_positive(at_nodes.of[k]) & vec_positive(on_sides.of[k]));
  if (!mask_any(lost)) return;
  for (int k = 0; k < spec.fields * spec.nodes; k++)
    middle[k] =
        vec_select(lost, 0.5 * (state->previous[offset + k] + state->u[offset + k]), middle[k]);
  retrace_batch(state, batch, sweep->middle, sweep->traces);
}
