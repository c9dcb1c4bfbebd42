/* How near a solution comes to leaving the admissible states, at all the points where the scheme
 * takes its values: the nodes, and the points of the faces, hanging ones too. */
#pragma once

#include "state/means.h"

/* By constraint. Each means nothing unless those before it are positive. */
typedef struct {
  Vec of[MAX_CONSTRAINTS];
} Lowest;

POINTWISE Lowest no_lowest(void) {
  Lowest lowest;
  UNROLLED (k, MAX_CONSTRAINTS) lowest.of[k] = vec_of(HUGE_VAL);
  return lowest;
}

POINTWISE Lowest lower(Spec spec, const Physics *physics, const Fields *mean, Lowest lowest,
                       Fields u) {
  const Equations *equations = spec.equations;
  UNROLLED (k, equations->constraints) {
    Vec value = equations->constraint(physics, spec.dim, u, k);
    if (equations->departure && k == equations->constraints - 1)
      value -= equations->departure(physics, spec.dim, *mean, u);
    lowest.of[k] = vec_min(lowest.of[k], value);
  }
  return lowest;
}

/* A quick test that nearly all batches pass. It puts a box round the values that a batch takes
 * anywhere, and tries its worst corner against a share of its best. */
KERNEL bool clearly_above(Spec spec, const State *state, const Vec *u, double share) {
  if (!spec.equations->constraints_are_monotone) return false;
  double reach = 0.5;
  UNROLLED (d, spec.dim) reach *= state->space->basis.lebesgue;
  Fields worst = {0}, opposed = {0}, best = {0};
  UNROLLED (f, spec.fields) {
    Vec least = u[f * spec.nodes], most = least;
    for (int node = 1; node < spec.nodes; node++) {
      least = vec_min(least, u[f * spec.nodes + node]);
      most = vec_max(most, u[f * spec.nodes + node]);
    }
    const Vec middle = 0.5 * (least + most), radius = reach * (most - least);
    const bool component = field_is_component(spec.equations, spec.dim, f);
    worst.f[f] = component ? vec_abs(middle) + radius : middle - radius;
    opposed.f[f] = component ? -worst.f[f] : worst.f[f];
    best.f[f] = component ? vec_of(0) : most;
  }
  const Lowest lowest = lower(spec, &state->physics, &opposed, no_lowest(), worst);
  Mask clear = ~(Mask){0};
  UNROLLED (k, spec.equations->constraints) {
    const Vec highest = spec.equations->constraint(&state->physics, spec.dim, best, k);
    clear &= vec_positive(lowest.of[k]) & vec_less(share * highest, lowest.of[k]);
  }
  return !mask_any(~clear);
}

KERNEL bool clearly_positive(Spec spec, const State *state, const Vec *u) {
  return clearly_above(spec, state, u, POSITIVITY_FLOOR);
}

/* `u` and `traces` are the whole arrays. */
KERNEL Lowest lowest_at_nodes(Spec spec, const State *state, int batch, const Fields *mean,
                              const Vec *u) {
  Lowest lowest = no_lowest();
  for (int node = 0; node < spec.nodes; node++)
    lowest = lower(spec, &state->physics, mean, lowest,
                   load_fields(spec, &u[nodal_offset(spec, batch)], spec.nodes, node));
  return lowest;
}

KERNEL Lowest lowest_on_sides(Spec spec, const State *state, int batch, const Fields *mean,
                              const Vec *traces) {
  const Physics *physics = &state->physics;
  Lowest lowest = no_lowest();
  for (int side = 0; side < 2 * spec.dim; side++) {
    const Vec *trace = &traces[trace_offset(spec, batch, side)];
    for (int i = 0; i < spec.points; i++)
      lowest = lower(spec, physics, mean, lowest, load_fields(spec, trace, spec.points, i));
    const LaneSet coarse =
        gather_hanging_lanes(&state->space->side_from_face, batch * 2 * spec.dim + side);
    for (int k = 0; spec.dim > 1 && coarse && k < side_corners(spec.dim); k++) {
      Vec on_part[WIDEST_BLOCK];
      interpolate_to_part(&state->space->side_from_face, FIRST_PART + k, spec.fields, trace,
                          on_part);
      for (int i = 0; i < spec.points; i++) {
        Fields point = load_fields(spec, on_part, spec.points, i);
        UNROLLED (f, spec.fields)
          point.f[f] = vec_select(lanes_mask(coarse), point.f[f], mean->f[f]);
        lowest = lower(spec, physics, mean, lowest, point);
      }
    }
  }
  return lowest;
}
