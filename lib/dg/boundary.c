#include "dg/boundary.h"

#include "space/data.h"

static bool diffuses_a_vector(const Physics *physics, int process) {
  return field_is_component(physics->equations, physics->dim, physics->process[process].first);
}

static Hold hold_of(const Physics *physics, const BoundaryKeys *keys, int process) {
  const char *held_by = physics->equations->process[process].held_by;
  switch (keys->type) {
  case BOUNDARY_DIRICHLET:
    return HOLDS_ALL;
  case BOUNDARY_INFLOW:
  case BOUNDARY_WALL:
    return !held_by || keys->values.of[physics_find_quantity(physics, held_by)] ? HOLDS_ALL
                                                                                : HOLDS_NOTHING;
  case BOUNDARY_SLIP:
    return diffuses_a_vector(physics, process) ? HOLDS_NORMAL_PART : HOLDS_NOTHING;
  case BOUNDARY_OUTFLOW:
  case BOUNDARY_FARFIELD:
    break;
  }
  return HOLDS_NOTHING;
}

static Condition condition_of(const Physics *physics, const BoundaryKeys *keys) {
  Condition condition = {.keys = keys, .uses_time = formulas_use(&keys->values, ON_TIME)};
  for (int p = 0; p < physics->process_count; p++) condition.hold[p] = hold_of(physics, keys, p);
  return condition;
}

bool boundaries_create(Boundaries *boundaries, const State *state, Pool *pool, Error *error) {
  const Space *space = state->space;
  const size_t batches = space->face_batches - space->inner_face_batches;
  *boundaries =
      (Boundaries){state, POOL_TAKE(pool, Condition, state->mesh->boundary_count),
                   POOL_TAKE(pool, BoundaryPoint, batches * space->points), (double)NAN, false};
  if (!pool_check(pool, error)) return false;
  for (int b = 0; b < state->mesh->boundary_count; b++) {
    const BoundaryKeys *keys = boundary_keys(state, b, error);
    if (!keys) return false;
    boundaries->condition[b] = condition_of(&state->physics, keys);
    boundaries->use_time |= boundaries->condition[b].uses_time;
  }
  return true;
}

static const Vec *face_normal(const Space *space, int batch, int point) {
  const FaceBatch *faces = &space->face_batch[batch];
  return faces->geometry[(size_t)point * faces->stride].normal;
}

/* A wall slides along itself. A small part across it is the error of a polygon that stands for a
 * curve, and is taken out; a large part is a mistake. */
static bool slide_along_wall(const State *state, const BoundaryKeys *keys, int batch, int point,
                             Vec *velocity, Error *error) {
  const double largest_sine = 0.25;
  const Space *space = state->space;
  const Vec *normal = face_normal(space, batch, point);
  const Vec across = dot(space->dim, velocity, normal);
  const Vec speed = vec_sqrt(dot(space->dim, velocity, velocity));
  for (int lane = 0; lane < LANES; lane++) {
    if (fabs(across[lane]) <= largest_sine * speed[lane]) continue;
    const Point at = space_face_position(space, space->slot_face[batch * LANES + lane], point);
    return refuse(error,
                  "[%s]: the velocity crosses the wall at %s; a wall can only slide along "
                  "itself, so use type = inflow to blow through it",
                  boundary_section_name(keys).text, point_text(space->dim, at).text);
  }
  for (int d = 0; d < space->dim; d++) velocity[d] -= across * normal[d];
  return true;
}

static bool evaluate_point(const Boundaries *boundaries, int batch, int point, double time,
                           Error *error) {
  const State *state = boundaries->state;
  const Physics *physics = &state->physics;
  const Space *space = state->space;
  const BoundaryKeys *keys = batch_condition(boundaries, batch)->keys;
  BoundaryData data = {.type = keys->type};
  for (int p = 0; p < physics->process_count; p++)
    data.holds[p] = batch_condition(boundaries, batch)->hold[p] == HOLDS_ALL;
  double fields[MAX_FIELDS] = {0};
  for (int lane = 0; lane < LANES; lane++) {
    const Point at = space_face_position(space, space->slot_face[batch * LANES + lane], point);
    const bool spare = lane >= space->face_batch[batch].count;
    if (!spare && !boundary_fields(state, keys, at, time, fields, error)) return false;
    for (int f = 0; f < physics->fields; f++) data.u.f[f][lane] = fields[f];
  }
  BoundaryPoint *result = &batch_boundary_points(boundaries, batch)[point];
  *result = (BoundaryPoint){data, physics->equations->diffused(physics, physics->dim, data.u)};
  for (int p = 0; p < physics->process_count && keys->type == BOUNDARY_WALL; p++)
    if (diffuses_a_vector(physics, p) &&
        !slide_along_wall(state, keys, batch, point, &result->diffused.f[physics->process[p].first],
                          error))
      return false;
  return true;
}

static bool evaluate_points(const Boundaries *boundaries, bool all, double time, Error *error) {
  const Space *space = boundaries->state->space;
  for (int b = space->inner_face_batches; b < space->face_batches; b++) {
    if (!all && !batch_condition(boundaries, b)->uses_time) continue;
    for (int point = 0; point < space->points; point++)
      if (!evaluate_point(boundaries, b, point, time, error)) return false;
  }
  return true;
}

bool boundaries_set_time(Boundaries *boundaries, double time, Error *error) {
  const bool first = isnan(boundaries->time);
  if (!first && (time == boundaries->time || !boundaries->use_time)) return true;
  const bool good = ranks_agree(mesh_ranks(boundaries->state->mesh),
                                evaluate_points(boundaries, first, time, error), error);
  boundaries->time = good ? time : (double)NAN;
  return good;
}

Fields with_boundary_values(const Boundaries *boundaries, int batch, int point, Fields w) {
  const Physics *physics = &boundaries->state->physics;
  if (physics->epsilon == 0) return w;
  const Fields given = batch_boundary_points(boundaries, batch)[point].diffused;
  Fields diffused = physics->equations->diffused(physics, physics->dim, w);
  for (int p = 0; p < physics->process_count; p++) {
    const Process *process = &physics->process[p];
    if (process->coefficient == 0) continue;
    Vec *own = &diffused.f[process->first];
    Vec excess[MAX_DIM] = {0};
    for (int c = 0; c < process->count; c++) excess[c] = own[c] - given.f[process->first + c];
    keep_held_part(batch_condition(boundaries, batch)->hold[p], process->count,
                   face_normal(boundaries->state->space, batch, point), excess);
    for (int c = 0; c < process->count; c++) own[c] -= excess[c];
  }
  return physics->equations->with_diffused(physics, physics->dim, w, diffused);
}
