#include "estimate/bounds.h"

#include <float.h>
#include <stdint.h>
#include <string.h>

#include "estimate/bound_hypotheses.h"
#include "estimate/corners.h"
#include "mesh/map.h"
#include "scheme/operator.h"
#include "state/nodal.h"

/* A number that changes with any bit of these nodal values, but for a rare accident. It is FNV-1a,
 * on whole doubles. Files store it, so on every width it takes them in the order that the widest
 * batches have, with the last cell again in the spare lanes. */
static double fingerprint(const State *state, const Vec *u) {
  uint64_t hash = 14695981039346656037U;
  const int cells = state->mesh->cell_count, width = state_cell_width(state);
  for (int first = 0; first < cells; first += MOST_LANES)
    for (int k = 0; k < width; k++)
      for (int cell = first; cell < first + MOST_LANES; cell++) {
        const double value = cell_entry(state->space, u, width, cell < cells ? cell : cells - 1, k);
        uint64_t bits = 0;
        memcpy(&bits, &value, sizeof bits);
        hash = (hash ^ bits) * 1099511628211U;
        hash ^= hash >> 32;
      }
  return (double)(hash >> 11);
}

/* Whether the sums are those of these nodal values, after this many steps. */
static bool bounds_are_for(const State *state, const BoundSums *sums, const Vec *u, double steps) {
  return sums->levels == steps + 1 && sums->fingerprint == fingerprint(state, u);
}

const char *bounds_obstacle(const State *state, const BoundSums *sums) {
  if (state->settings->adapt.bounds == ANSWER_NO) return NULL;
  const char *unmet = unmet_hypothesis(state);
  if (unmet || bounds_are_for(state, sums, state->u, state->step)) return unmet;
  return "they need an estimate after every step from dyma-init on, and no change to the solution "
         "or the problem between";
}

/* |f''|. The bounds rest on that derivative's being constant. */
static double flux_curvature(const Physics *physics) {
  double square = 0;
  for (int d = 0; d < physics->dim; d++) square += physics->curvature[d] * physics->curvature[d];
  return sqrt(square);
}

bool bounds_of(const State *state, const BoundSums *sums, Bounds *bounds) {
  if (state->settings->adapt.bounds == ANSWER_NO || bounds_obstacle(state, sums)) return false;
  const double c_f = flux_curvature(&state->physics);
  const double growth = exp((sums->gradient * c_f + 1) * state->time / 2);
  *bounds = (Bounds){fmin(sqrt(sums->squares) * growth + sums->gap_l2, DBL_MAX),
                     sums->l2 + sums->gap_l2, sums->mass + sums->drift + sums->gap_mass};
  return true;
}

bool bounder_create(Bounder *bounder, Scheme *scheme, BoundSums *sums, Pool *pool, Error *error) {
  const State *state = scheme->state;
  *bounder = (Bounder){.scheme = scheme, .sums = sums};
  if (state->settings->adapt.bounds == ANSWER_NO || unmet_hypothesis(state)) return true;
  const size_t nodal = state_nodal_size(state), faces = state_face_size(state);
  for (int k = 0; k < MOST_CONTROLS; k++)
    bounder->room.control[k] = (Control){POOL_TAKE(pool, Vec, nodal), POOL_TAKE(pool, Vec, faces),
                                         POOL_TAKE(pool, double, state->mesh->vertex_count)};
  for (int k = 0; k < 2; k++)
    bounder->room.flux[k] = (FluxLevel){{POOL_TAKE(pool, Vec, nodal), POOL_TAKE(pool, Vec, nodal)},
                                        POOL_TAKE(pool, Vec, faces)};
  bounder->votes = POOL_TAKE(pool, int, state->mesh->vertex_count);
  bounder->integrator = integrator_create(state, pool, error);
  return bounder->integrator != NULL;
}

static void find_corners(const Bounder *bounder, const Control *control) {
  reconstruct_corners(bounder->scheme->state, control->u, control->face_state,
                      (VertexValues){control->corners, bounder->votes});
}

/* Gives a control its face states and vertex values. */
static void complete_control(const Bounder *bounder, const Control *control, double step_size) {
  Scheme *scheme = bounder->scheme;
  scheme->traces_are_current = false;
  take_traces(scheme->state, NULL, control->u, scheme->traces);
  scheme_face_states(scheme, step_size, control->face_state);
  find_corners(bounder, control);
}

/* One end of the step. Its inner control lies a third of the step along ∂t v_h, which makes the
 * Bézier curve Hermite's cubic. */
static bool trace_end(const Bounder *bounder, SpaceTime *path, int end, double step_size,
                      Error *error) {
  Scheme *scheme = bounder->scheme;
  const State *state = scheme->state;
  Control *outer = &path->control[end ? path->controls - 1 : 0];
  outer->u = end ? state->u : state->previous;
  Arena arena = scheme->arena;
  complete_control(bounder, outer, step_size);

  const FluxLevel *flux = &path->flux[end];
  Vec *diffused = arena_take(&arena, state_nodal_size(state));
  Vec *viscous_rate = arena_take(&arena, state_nodal_size(state));
  for (int d = 0; d < state->mesh->dim; d++) nodal_combine(state, NULL, flux->nodal[d], NULL, 0);
  const BatchList *viscous = &scheme->set.cells;
  PARALLEL(viscous->count, CLEARING(state, viscous, viscous_rate),
           diffused_task(&(DiffusedSweep){
               .state = state, .list = viscous, .u = outer->u, .diffused = diffused}));
  add_viscous_terms(scheme, diffused, 1, viscous_rate, flux->nodal);
  memcpy(flux->faces, scheme->viscous_faces.viscous_flux, state_face_size(state) * sizeof(Vec));
  if (path->controls == 2) return true;

  const Control *inner = &path->control[1 + end];
  const double third = (end ? -path->step : path->step) / 3;
  const Evaluation evaluation = {.u = whole_array(outer->u),
                                 .time = path->start + end * path->step,
                                 .step_size = step_size,
                                 .use = USE_IN_SUMS,
                                 .sums = {1, {{inner->u, third}}}};
  COMBINE(state, NULL, inner->u, {1, outer->u});
  if (!operator_apply(scheme, arena, &evaluation, error)) return false;
  COMBINE(state, viscous, inner->u, {1, inner->u}, {third, viscous_rate});
  complete_control(bounder, inner, step_size);
  return true;
}

static void add_step(const State *state, const Residuals *r, BoundSums *sums) {
  const double step = state->step_size, epsilon = state->physics.epsilon;
  const double curvature = flux_curvature(&state->physics);
  sums->squares += r->dropped + r->hyperbolic + r->parabolic / epsilon;
  sums->gradient = fmax(sums->gradient, r->gradient);
  const double before_growth =
      hypot(sums->l2, sqrt(r->flux_error / (2 * epsilon))) + sqrt(step * r->hyperbolic);
  sums->l2 = fmin(exp(r->compression * step / 2) * before_growth, DBL_MAX);
  sums->mass += r->oscillation;
  if (state->mesh->boundary_count > 0) return;
  /* On a circle the error has a periodic antiderivative only once its mean is taken out. */
  const Extent box = mesh_extent(state->mesh);
  sums->drift += r->leak;
  sums->mass +=
      r->leak + step * sums->drift / (box.high.x[0] - box.low.x[0]) * curvature * r->range;
}

/* The old end is reconstructed with the size of the step before, so that v̂ has no jump in time even
 * with Richtmyer's w. */
static bool carry_over_step(const Bounder *bounder, Error *error) {
  const State *state = bounder->scheme->state;
  SpaceTime path = bounder->room;
  path.controls = state->settings->scheme.stepper == STEPPER_IMEX1 ? 2 : MOST_CONTROLS;
  path.start = state->time - state->step_size;
  path.step = state->step_size;
  if (!trace_end(bounder, &path, 0, bounder->sums->step_size, error) ||
      !trace_end(bounder, &path, 1, state->step_size, error))
    return false;
  if (path.controls == 2) path.flux[0] = path.flux[1]; /* backward Euler's */
  const Residuals residuals = integrate_residuals(bounder->integrator, &path);
  add_step(state, &residuals, bounder->sums);
  return true;
}

bool advance_bounds(const Bounder *bounder, Vec *face_state, Error *error) {
  if (!bounder->integrator) return true;
  const State *state = bounder->scheme->state;
  BoundSums *sums = bounder->sums;
  const Control now = {state->u, face_state, bounder->room.control[0].corners};
  if (state->step == 0) {
    find_corners(bounder, &now);
    const Gap initial =
        integrate_distance(bounder->integrator, &now, state->settings->initial.values.of[0]);
    const double drift = state->mesh->boundary_count == 0 ? initial.total : 0;
    *sums = (BoundSums){.squares = initial.l2 * initial.l2,
                        .l2 = initial.l2,
                        .mass = initial.mass + drift,
                        .drift = drift};
  } else if (state->step_size == 0 ||
             !bounds_are_for(state, sums, state->previous, state->step - 1)) {
    return true;
  } else if (!carry_over_step(bounder, error)) {
    return false;
  }
  find_corners(bounder, &now);
  const Gap gap = integrate_distance(bounder->integrator, &now, NULL);
  sums->gap_l2 = gap.l2;
  sums->gap_mass = gap.mass;
  sums->step_size = state->step_size;
  sums->levels = state->step + 1;
  sums->fingerprint = fingerprint(state, state->u);
  return isfinite(sums->squares + sums->mass) ||
         refuse(error,
                "at t = %g the bounds are not finite: the initial data or the source is not, "
                "somewhere",
                state->time);
}
