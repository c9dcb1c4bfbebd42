#include "scheme/sound.h"

#include "dg/data.h"
#include "equations/quantities.h"
#include "state/kernel.h"

/* Boundary data that depends on time. */
typedef struct {
  Survey survey;
  double quick, whole; /* its largest change within the time of sound, and from its first value */
} Changes;

/* As a speed: in the velocity, or in what a sound wave of that pressure would have. */
static double change_between(const Physics *physics, Fields a, Fields b) {
  const Equations *equations = physics->equations;
  const Direction from = equations->motion(physics, physics->dim, a),
                  to = equations->motion(physics, physics->dim, b);
  const Sound sound = equations->sound(physics, physics->dim, a);
  double change = fabs((equations->sound(physics, physics->dim, b).pressure - sound.pressure)[0]) /
                  (a.f[0] * sound.speed)[0];
  for (int d = 0; d < physics->dim; d++) change = fmax(change, fabs((to.x[d] - from.x[d])[0]));
  return change;
}

/* Bad data is left for the solver to refuse. */
static bool data_at(const State *state, const Condition *condition, Point at, double time,
                    Fields *data) {
  double fields[MAX_FIELDS];
  Error later;
  if (!boundary_fields(state, condition->keys, at, time, fields, &later)) return false;
  *data = fields_in_all_lanes(&state->physics, fields);
  return true;
}

/* At ever later times, which do not depend on time.end. Each has a lag of its own, so that no tone
 * can hide. */
static void watch_point(const State *state, const Condition *condition, Point at,
                        Changes *changes) {
  enum { FIRST = -6, LAST = 12 };
  const double crossing = state->reference.length / state->reference.speed;
  Fields first, now, soon;
  if (!data_at(state, condition, at, state->time, &first)) return;
  for (int k = FIRST; k <= LAST; k++) {
    const double time = state->time + ldexp(M_LN2 * crossing, k),
                 lag = crossing * (1 - fmod((k - FIRST) * M_SQRT1_2, 1));
    if (!data_at(state, condition, at, time, &now) ||
        !data_at(state, condition, at, time + lag, &soon))
      return;
    survey_boundary_state(&state->physics, condition, now, &changes->survey);
    if (boundary_is_wall(condition->keys)) continue;
    changes->quick = fmax(changes->quick, change_between(&state->physics, now, soon));
    changes->whole = fmax(changes->whole, change_between(&state->physics, first, now));
  }
}

/* On the roots, so that each rank finds the same. */
static Changes watch_boundaries(const Boundaries *boundaries) {
  const State *state = boundaries->state;
  const Mesh *mesh = mesh_roots(state->mesh);
  Changes changes = {.survey = survey_boundaries(boundaries)};
  for (const Face *face = mesh->face; face < mesh->face + mesh->face_count && boundaries->use_time;
       face++)
    if (face->boundary != NONE && boundaries->condition[face->boundary].uses_time)
      watch_point(state, &boundaries->condition[face->boundary],
                  map_on_root_face(state, face, 0, ORIGIN).at, &changes);
  return changes;
}

/* The share of the divergence in the gradient of the velocity; 1 if there is none within the cells.
 */
static double share_of_divergence(const State *state) {
  enum { DIVERGENCE, GRADIENT, SUMS };
  const Space *space = state->space;
  const Spec spec = state_spec(state);
  Sum sum[SUMS] = {0};
  for (int b = 0; b < space->batches; b++) {
    Vec velocity[MAX_DIM][MAX_NODES], slope[MAX_DIM][MAX_DIM * MAX_NODES], square[SUMS][MAX_NODES];
    for (int node = 0; node < spec.nodes; node++) {
      const Direction v = spec.equations->motion(
          &state->physics, spec.dim,
          load_fields(spec, &state->u[nodal_offset(spec, b)], spec.nodes, node));
      for (int c = 0; c < spec.dim; c++) velocity[c][node] = v.x[c];
    }
    for (int c = 0; c < spec.dim; c++)
      reference_gradient(spec, &space->basis, velocity[c], NULL, NULL, 0, slope[c]);
    Metrics metrics;
    space_metrics(space, b, &metrics);
    for (int node = 0; node < spec.nodes; node++) {
      const NodeGeometry *geometry = metrics_at(&metrics, node);
      Vec divergence = vec_of(0);
      square[GRADIENT][node] = vec_of(0);
      for (int k = 0; k < spec.dim * spec.dim; k++) {
        const Vec derivative =
            geometry->inverse_jacobian *
            scaled_derivative(spec, geometry, slope[k / spec.dim], node, k % spec.dim);
        square[GRADIENT][node] += derivative * derivative;
        if (k / spec.dim == k % spec.dim) divergence += derivative;
      }
      square[DIVERGENCE][node] = divergence * divergence;
    }
    for (int k = 0; k < SUMS; k++) sum_add(&sum[k], b, space_integral(space, b, square[k]));
  }
  double all[SUMS];
  sums_total(space_ranks(space), sum, SUMS, all);
  const double rounding = 1e-10 * state->reference.speed / state->reference.length;
  return all[GRADIENT] > rounding * rounding * pow(state->reference.length, spec.dim)
             ? sqrt(all[DIVERGENCE] / all[GRADIENT])
             : 1;
}

/* By how much the boundaries differ from the middle of the first velocities. */
static double stir_of_boundaries(const Boundaries *boundaries, const Survey *inside,
                                 const Survey *given) {
  const Space *space = boundaries->state->space;
  Direction middle = {0};
  Vec across = vec_of(0);
  double stir = 0;
  for (int d = 0; d < space->dim; d++) {
    middle.x[d] = vec_of(0.5 * (inside->velocity[d].low + inside->velocity[d].high));
    stir = fmax(stir, fmax(given->velocity[d].high - middle.x[d][0],
                           middle.x[d][0] - given->velocity[d].low));
  }
  for (int b = space->inner_face_batches; b < space->face_batches; b++)
    if (boundary_is_wall(batch_condition(boundaries, b)->keys))
      across = vec_max(across, vec_abs(dot(space->dim, middle.x,
                                           face_geometry(&space->face_batch[b], 0)->normal)));
  return fmax(stir, reduce_max(space_ranks(space), &across, 1, 1));
}

double mach_unless_about_sound(const Boundaries *boundaries) {
  /* A flow's pressure varies by a few dynamic pressures, and its velocity has no divergence. */
  const double dynamic_pressures = 16, some_divergence = 0.3, quickly = 0.3;
  const State *state = boundaries->state;
  const Survey inside = survey_solution(state);
  const Changes changes = watch_boundaries(boundaries);
  double within = 0;
  for (int d = 0; d < state->physics.dim; d++)
    within = fmax(within, width_or_zero(inside.velocity[d]));
  const double driven = driven_speed(state, &inside, &changes.survey);
  const double from_outside =
      fmax(stir_of_boundaries(boundaries, &inside, &changes.survey), driven);
  const double stir = fmax(within, from_outside), mach = stir / inside.sound.high;
  const bool is_pulse = relative_width(inside.pressure) >= dynamic_pressures * mach * mach ||
                        (within > from_outside && share_of_divergence(state) > some_divergence);
  if (is_pulse || changes.quick > quickly * changes.whole ||
      formulas_use(&state->settings->source, ON_TIME))
    return 0;
  return fmax(fmax(inside.speed.high, changes.survey.speed.high), driven) / inside.sound.low;
}

bool data_sends_sound(const State *state, const Variation *data) {
  return state->physics.equations->sound &&
         variation_is_quick(data, state->reference.length / state->reference.speed);
}
