/* The kernels of the shock sensor: what it reads on the inner faces, and in the cells. */
#pragma once

#include "equations/numerical_flux.h"
#include "limit/lowest.h"
#include "limit/sensor.h"

/* In the relative jump. A contact does not steepen, and so needs less. A strong shock has a ratio
 * of pressures from 1.5 to 3 between two points. */
static const Ramp CONTACT = {0.015, 0.08}, STRONG_SHOCK = {0.2, 0.5};

/* In a scalar law's excess over the range of its data, as a share of their variation. A smooth peak
 * may lie that much above the nodes that gave the range. */
static const Ramp OVERSHOOT = {0.003, 0.01};

/* An expansion round a corner is as steep as a shock, but to damp it would only add entropy. */
static const Ramp EXPANSION = {0, 0.03};

/* In the Péclet number of a subcell: for a shock with the jump in its speed, and for a contact with
 * the speed at which it crosses the face. That is nearly 0 in a boundary layer. */
static const Ramp UNRESOLVED_SHOCK = {0.25, 1}, UNRESOLVED_CONTACT = {2, 8};

/* Data such as a temperature in kelvin varies by far less than its size. */
POINTWISE double scalar_jump_unit(const DataRange *data) {
  const double variation = data_variation(data);
  return 2 * (variation < data->amplitude ? variation : data->amplitude);
}

POINTWISE Jump jump_between(Spec spec, const State *state, Fields a, Fields b) {
  if (spec.equations->jump) return spec.equations->jump(&state->physics, spec.dim, a, b);
  const Vec size = spec.equations->has_maximum_principle ? vec_of(scalar_jump_unit(&state->data))
                   : spec.equations->constraints > 0     ? vec_abs(a.f[0]) + vec_abs(b.f[0])
                                                         : vec_of(2 * state->reference.density);
  return (Jump){.shock = vec_ratio(vec_abs(a.f[0] - b.f[0]), size)};
}

/* Where a scalar law's flux is not convex, the tail of a shock that is left alone holds up a false
 * plateau a few times as high as the threshold. So on a fine mesh the sensor's gain rises as 1/h,
 * while the jumps of a smooth flow fall faster. */
POINTWISE Vec shock_blend(Spec spec, const Sensor *sensor, Jump jump,
                          const FaceGeometry *geometry) {
  const double coarse = 32; /* cells across */
  const State *state = sensor->state;
  if (spec.equations->has_maximum_principle && state->physics.is_non_convex)
    jump.shock *= vec_max(space_cells_across(spec.dim, state->space, geometry) / coarse, vec_of(1));
  return ramp_at(sensor->shock, jump.shock);
}

/* A scalar front that does not steepen has small jumps, and shows by breaking the maximum
 * principle. */
POINTWISE Vec contact_blend(Spec spec, const DataRange *data, Jump jump, Fields a, Fields b) {
  if (!spec.equations->has_maximum_principle) return ramp_at(CONTACT, jump.contact);
  const Vec u = 0.5 * (a.f[0] + b.f[0]);
  const Vec excess = vec_max(data->range.low - u, u - data->range.high);
  return ramp_at(OVERSHOOT, vec_ratio(excess, vec_of(data_variation(data))));
}

/* A subcell's width over the diffusivity of a process. */
POINTWISE Vec slowness_of_diffusion(Spec spec, const Physics *physics, int process, Fields u,
                                    const FaceGeometry *geometry) {
  return 1 / (spec.n * geometry->inverse_width *
                  process_diffusivity(spec.equations, physics, spec.dim, u, process) +
              (double)FLT_MIN);
}

POINTWISE Vec blend_if_viscous(Spec spec, const Sensor *sensor, Jump jump, Fields a, Fields b,
                               const FaceGeometry *geometry) {
  const Physics *physics = &sensor->state->physics;
  const Direction n = direction_of(spec.dim, geometry->normal);
  Fields u = {0};
  UNROLLED (f, spec.fields) u.f[f] = 0.5 * (a.f[f] + b.f[f]);
  const Speeds fan = fan_between(spec.equations->speeds(physics, spec.dim, a, n),
                                 spec.equations->speeds(physics, spec.dim, b, n));
  /* A scalar law's shock may stand where nothing moves but for the jump. */
  const Vec rise = spec.equations->has_maximum_principle
                       ? vec_max(0.5 * (fan.fastest - fan.slowest), jump.shock * largest_speed(fan))
                       : jump.shock * 0.5 * (fan.fastest - fan.slowest);
  const Vec of_shock = rise * slowness_of_diffusion(spec, physics, 0, u, geometry);
  const Vec of_contact =
      0.5 * vec_abs(fan.slowest + fan.fastest) *
      slowness_of_diffusion(spec, physics, spec.equations->processes - 1, u, geometry);
  return vec_max(shock_blend(spec, sensor, jump, geometry) * ramp_at(UNRESOLVED_SHOCK, of_shock),
                 contact_blend(spec, &sensor->state->data, jump, a, b) *
                     ramp_at(UNRESOLVED_CONTACT, of_contact));
}

KERNEL void read_faces_batch(Spec spec, const SensorSweep *sweep, int batch) {
  const Sensor *sensor = sweep->sensor;
  const State *state = sensor->state;
  const FaceBatch *faces = &state->space->face_batch[batch];
  Vec room[2][WIDEST_BLOCK], reading[READINGS] = {0};
  const Vec *trace[2];
  UNROLLED (role, 2)
    trace[role] = gather(&state->space->face_from[role], batch,
                         value_blocks(spec, sweep->traces, spec.fields * spec.points), room[role]);
  for (int i = 0; i < spec.points; i++) {
    const Fields a = load_fields(spec, trace[MINUS], spec.points, i),
                 b = load_fields(spec, trace[PLUS], spec.points, i);
    const Jump jump = jump_between(spec, state, a, b);
    const Vec blend = vec_max(shock_blend(spec, sensor, jump, face_geometry(faces, i)),
                              contact_blend(spec, &state->data, jump, a, b));
    if (!mask_any(vec_positive(blend))) continue;
    const Vec viscous = state->physics.epsilon == 0
                            ? blend
                            : blend_if_viscous(spec, sensor, jump, a, b, face_geometry(faces, i));
    reading[BLEND_IF_SIMPLE] = vec_max(reading[BLEND_IF_SIMPLE], blend);
    reading[BLEND_IF_VISCOUS] = vec_max(reading[BLEND_IF_VISCOUS], viscous);
    if (!spec.equations->has_maximum_principle)
      reading[DAMPING] = vec_max(reading[DAMPING], ramp_at(STRONG_SHOCK, jump.shock));
  }
  UNROLLED (k, READINGS) sweep->on_faces[(size_t)batch * READINGS + k] = reading[k];
}

POINTWISE Fields outer_node_state(Spec spec, const SensorSweep *sweep, int batch, int d, int line,
                                  int end) {
  return load_fields(spec, &sweep->u[nodal_offset(spec, batch)], spec.nodes,
                     line_node(spec, d, line, end * (spec.n - 1)));
}

/* A shock in the middle of a cell shows its strength only from one side to the other. */
KERNEL Vec shock_within(Spec spec, const SensorSweep *sweep, int batch) {
  Vec strength = vec_of(0);
  for (int d = 0; d < spec.dim; d++)
    for (int line = 0; line < spec.points; line++)
      strength = vec_max(strength, jump_between(spec, sweep->sensor->state,
                                                outer_node_state(spec, sweep, batch, d, line, 0),
                                                outer_node_state(spec, sweep, batch, d, line, 1))
                                       .shock);
  return strength;
}

/* By how much the middle of the fan speeds up from side to side, over its width: the divergence of
 * the velocity times h/c. In 3D the width is that of the two directions in which the cell is
 * narrowest, so that a plane flow is judged as in 2D. */
KERNEL Vec expansion_within(Spec spec, const SensorSweep *sweep, int batch) {
  const State *state = sweep->sensor->state;
  Vec gain = vec_of(0), width = vec_of(0), least = vec_of(HUGE_VAL);
  for (int d = 0; d < spec.dim; d++) {
    const Direction n = space_middle_normal(spec.dim, state->space, batch, d);
    const Vec before = width;
    for (int line = 0; line < spec.points; line++) {
      Speeds fan[2];
      UNROLLED (end, 2)
        fan[end] = spec.equations->speeds(&state->physics, spec.dim,
                                          outer_node_state(spec, sweep, batch, d, line, end), n);
      gain += (fan[1].slowest + fan[1].fastest) - (fan[0].slowest + fan[0].fastest);
      width += 0.5 * ((fan[1].fastest - fan[1].slowest) + (fan[0].fastest - fan[0].slowest));
    }
    least = vec_min(least, width - before);
  }
  return vec_ratio(gain, spec.dim < MAX_DIM ? width : width - least);
}

/* Where the positivity limiter keeps acting, a flow comes to rest without solving its equations. So
 * for a steady state the subcells take over before that, as a trace falls far below the mean. */
KERNEL void read_thinning_batch(Spec spec, const SensorSweep *sweep, int batch) {
  const Ramp lost_share = {0.8, 0.98};
  const State *state = sweep->sensor->state;
  spec = with_degree(spec, state);
  const Vec *u = &sweep->u[nodal_offset(spec, batch)];
  Vec *blend = &sweep->thinning[batch];
  *blend = vec_of(0);
  if (clearly_above(spec, state, u, 1 - lost_share.low)) return;
  const Fields mean = cell_means(spec, state->space, batch, u);
  const Lowest lowest = lowest_on_sides(spec, state, batch, &mean, sweep->traces);
  UNROLLED (k, spec.equations->constraints)
    *blend = vec_max(
        *blend, ramp_at(lost_share, 1 - lowest.of[k] / spec.equations->constraint(
                                                           &state->physics, spec.dim, mean, k)));
}

KERNEL void read_cells_batch(Spec spec, const SensorSweep *sweep, int batch) {
  const Sensor *sensor = sweep->sensor;
  spec = with_degree(spec, sensor->state);
  Vec reading[READINGS];
  largest_on_sides(sensor->state->space, batch, sweep->on_faces, READINGS, reading);
  const Vec model =
      vec_min(sweep->set->model[0][batch], sweep->set->model[spec.equations->processes - 1][batch]);
  Vec blend =
      reading[BLEND_IF_SIMPLE] + model * (reading[BLEND_IF_VISCOUS] - reading[BLEND_IF_SIMPLE]);
  if (sweep->thinning) blend = vec_max(blend, sweep->thinning[batch]);
  sensor->blend[batch] = blend;
  Vec damping = vec_of(0);
  if (!spec.equations->has_maximum_principle && mask_any(vec_positive(blend)))
    damping = vec_min(
        blend, vec_max(reading[DAMPING], ramp_at(STRONG_SHOCK, shock_within(spec, sweep, batch))));
  if (mask_any(vec_positive(damping)))
    damping *= 1 - ramp_at(EXPANSION, expansion_within(spec, sweep, batch));
  for (int side = 0; side < 2 * spec.dim; side++)
    sweep->on_sides[(size_t)batch * 2 * spec.dim + side] = damping;
}
