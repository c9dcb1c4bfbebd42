#include "solve/survey.h"

#include "solve/tableau.h"

/* A scalar law obeys a maximum principle. No oscillation of a stable scheme is this much larger. */
static const double RUNAWAY = 100;

bool survey_create(Survey *survey, const Scheme *scheme, Pool *pool, Error *error) {
  const int batches = scheme->state->space->batches;
  *survey = (Survey){scheme, POOL_RESERVE(pool, Vec, batches), POOL_RESERVE(pool, Vec, batches)};
  return pool_check(pool, error);
}

POINTWISE Vec largest_speed(Speeds speeds) { return vec_max(-speeds.slowest, speeds.fastest); }

KERNEL void survey_batch(Spec spec, const Survey *survey, int batch) {
  const State *state = survey->scheme->state;
  const Physics *physics = &state->physics;
  Metrics metrics;
  space_metrics(state->space, batch, &metrics);
  Vec rate = vec_of(0), danger = vec_of(-HUGE_VAL), size = vec_of(0);
  for (int node = 0; node < spec.nodes; node++) {
    const NodeGeometry *geometry = metrics_at(&metrics, node);
    const Fields u = load_fields(spec, &state->u[nodal_offset(spec, batch)], spec.nodes, node);
    Vec sum = vec_of(0);
    UNROLLED (d, spec.dim)
      sum += largest_speed(
          spec.equations->speeds(physics, spec.dim, u, direction_of(geometry->normal[d])));
    rate = vec_max(rate, 0.5 * geometry->inverse_jacobian * sum);
    UNROLLED (f, spec.fields) size += vec_abs(u.f[f]);
    danger =
        vec_max(danger, spec.equations->gas
                            ? -vec_min(u.f[DENSITY], spec.equations->pressure(physics, spec.dim, u))
                            : vec_abs(u.f[0]));
  }
  survey->crossing_rate[batch] = rate;
  survey->danger[batch] = vec_select(vec_less(size, vec_of(HUGE_VAL)), danger, vec_of(HUGE_VAL));
}
TASK_BY_EQUATIONS(survey_batch)

Verdict survey_solution(const Survey *survey, double amplitude) {
  const State *state = survey->scheme->state;
  const bool gas = state->physics.equations->gas;
  PARALLEL(state->space->batches, survey_batch_task(state, survey));
  const double worst =
      reduce_max(space_ranks(state->space), survey->danger, state->space->batches, 1);
  if (gas ? worst < 0 : worst <= RUNAWAY * amplitude) return (Verdict){SOUND, NONE};
  int cell = 0;
  while (cell < state->mesh->cell_count && cell_entry(survey->danger, 1, cell, 0) != worst) cell++;
  cell = mesh_first_named(state->mesh, cell < state->mesh->cell_count ? cell : NONE);
  if (isinf(worst)) return (Verdict){NOT_FINITE, cell};
  return (Verdict){gas ? NOT_POSITIVE : TOO_LARGE, cell};
}

/* What flows in may be faster than all that is inside. */
static double boundary_crossing_rate(const Boundaries *boundaries) {
  const Physics *physics = &boundaries->state->physics;
  const Space *space = boundaries->state->space;
  Vec rate = vec_of(0);
  for (int b = space->inner_face_batches; b < space->face_batches; b++) {
    const BoundaryType type = batch_condition(boundaries, b)->keys->type;
    if (type == BOUNDARY_WALL || type == BOUNDARY_SLIP) continue;
    const FaceBatch *faces = &space->face_batch[b];
    for (int i = 0; i < space->points; i++) {
      const FaceGeometry *geometry = &faces->geometry[(size_t)i * faces->stride];
      const Speeds speeds = physics->equations->speeds(
          physics, space->dim, batch_boundary_points(boundaries, b)[i].data.u,
          direction_of(geometry->normal));
      rate = vec_max(rate, largest_speed(speeds) * geometry->inverse_width);
    }
  }
  return lanes_max(rate);
}

double diffusion_rate(const Scheme *scheme, const Vec *u) {
  const State *state = scheme->state;
  const Physics *physics = &state->physics;
  const Spec spec = state_spec(state);
  Vec rate = vec_of(0);
  for (int item = 0; item < scheme->set.cells.count; item++) {
    const int batch = scheme->set.cells.batch[item];
    /* Each capacity is proportional to the first field, or constant. */
    Fields lightest = load_fields(spec, &u[nodal_offset(spec, batch)], spec.nodes, 0);
    for (int node = 1; node < spec.nodes; node++)
      lightest.f[0] = vec_min(lightest.f[0], u[nodal_offset(spec, batch) + node]);
    for (int p = 0; p < physics->process_count; p++)
      rate = vec_max(
          rate, scheme->set.stiffness[p][batch] /
                    physics->equations->process_state(physics, spec.dim, lightest, p).capacity);
  }
  return lanes_max(rate);
}

/* The Courant number at which the stepper is taken to be just stable. */
static double courant_limit(const Case *settings) {
  return tableau_of(settings->scheme.stepper)->courant_limit[settings->scheme.degree - 1];
}

/* On this rank. */
static double largest_crossing_rate(const Survey *survey) {
  return reduce_max(NULL, survey->crossing_rate, survey->scheme->state->space->batches, 1);
}

double stable_step(const Survey *survey) {
  const Scheme *scheme = survey->scheme;
  const Case *settings = scheme->state->settings;
  const Tableau *tableau = tableau_of(settings->scheme.stepper);
  const bool explicit = tableau->diffusing == DIFFUSING_EXPLICITLY;
  double rates[] = {
      fmax(largest_crossing_rate(survey), boundary_crossing_rate(&scheme->boundaries)),
      explicit ? diffusion_rate(scheme, scheme->state->u) : 0};
  ranks_max(space_ranks(scheme->state->space), rates, 2);
  const double rate =
      rates[0] / courant_limit(settings) + (explicit ? rates[1] / tableau->real_axis_limit : 0);
  return rate > 0 ? settings->time.cfl / rate : HUGE_VAL;
}

double usual_step(const Survey *survey) {
  const Case *settings = survey->scheme->state->settings;
  if (!isnan(settings->time.step)) return settings->time.step;
  return fmin(settings->time.end, settings->time.cfl * courant_limit(settings) /
                                      ranks_largest(space_ranks(survey->scheme->state->space),
                                                    largest_crossing_rate(survey)));
}

double boundary_amplitude(const Boundaries *boundaries) {
  const Space *space = boundaries->state->space;
  const int points = (space->face_batches - space->inner_face_batches) * space->points;
  Vec largest = vec_of(0);
  for (int k = 0; k < points; k++)
    largest = vec_max(largest, vec_abs(boundaries->point[k].data.u.f[0]));
  return lanes_max(largest);
}
