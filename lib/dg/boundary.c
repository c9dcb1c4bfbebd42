#include "dg/boundary.h"

#include "dg/boundary_kind.h"
#include "dg/data.h"

static bool diffuses_a_vector(const Physics *physics, int process) {
  return field_is_component(physics->equations, physics->dim, physics->process[process].first);
}

static Hold hold_of(const Physics *physics, const BoundaryKeys *keys, Drive drive, int process) {
  const char *held_by = physics->equations->process[process].held_by;
  if (keys->wall_flux && process == physics->process_count - 1) return HOLDS_FLUX;
  if (keys->type == BOUNDARY_INFLOW && drive != DRIVE_BY_STATE) {
    if (diffuses_a_vector(physics, process)) return HOLDS_TRANSVERSE_PART;
    if (drive == DRIVE_BY_RESERVOIR) return HOLDS_NOTHING;
  }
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

static Condition condition_of(const State *state, const BoundaryKeys *keys) {
  const Physics *physics = &state->physics;
  Condition condition = {
      .keys = keys, .drive = boundary_drive(state, keys), .uses_time = boundary_uses_time(keys)};
  for (int p = 0; p < physics->process_count; p++)
    condition.hold[p] = hold_of(physics, keys, condition.drive, p);
  return condition;
}

bool boundaries_create(Boundaries *boundaries, const State *state, Pool *pool, Error *error) {
  const Space *space = state->space;
  const size_t batches = space->face_batches - space->inner_face_batches;
  *boundaries = (Boundaries){.state = state,
                             .condition = POOL_TAKE(pool, Condition, state->mesh->boundary_count),
                             .point = POOL_TAKE(pool, BoundaryPoint, batches * space->points),
                             .time = (double)NAN};
  if (!pool_check(pool, error)) return false;
  for (int b = 0; b < state->mesh->boundary_count; b++) {
    const BoundaryKeys *keys = boundary_keys(state, b, error);
    if (!keys) return false;
    boundaries->condition[b] = condition_of(state, keys);
    boundaries->use_time |= boundaries->condition[b].uses_time;
  }
  for (int b = space->inner_face_batches; b < space->face_batches; b++)
    for (int i = 0; i < space->points; i++)
      for (int lane = 0; lane < LANES; lane++)
        batch_boundary_points(boundaries, b)[i].at[lane] =
            space_face_position(space, space_face_index(space, b, lane), i);
  return true;
}

static const Vec *face_normal(const Space *space, int batch, int point) {
  return face_geometry(&space->face_batch[batch], point)->normal;
}

/* The section's direction, which must point inwards, or else the inward normal. */
static bool find_entry(const Space *space, const BoundaryKeys *keys, int batch, int point,
                       const Point *at, Direction *entry, Error *error) {
  const double least_cosine = 1e-3;
  const Vec *normal = face_normal(space, batch, point);
  const Numbers given = keys->direction;
  double size = 0;
  for (int d = 0; d < given.count; d++) size = hypot(size, given.value[d]);
  for (int d = 0; d < space->dim; d++)
    entry->x[d] = given.count > 0 ? vec_of(given.value[d] / size) : -normal[d];
  const Vec cosine = -dot(space->dim, entry->x, normal);
  for (int lane = 0; lane < LANES; lane++)
    if (cosine[lane] < least_cosine)
      return refuse(error,
                    "[%s]: direction does not point into the domain at %s; turn it, or remove it "
                    "for the normal",
                    boundary_section_name(keys).text, point_text(space->dim, at[lane]).text);
  return true;
}

static bool evaluate_flux(const Space *space, const BoundaryKeys *keys, int batch, int point,
                          double time, BoundaryPoint *result, Error *error) {
  for (int lane = 0; lane < LANES; lane++) {
    const Point at = result->at[lane];
    const double outwards = formula_value(keys->wall_flux, at, time);
    if (!isfinite(outwards))
      return refuse(error, "[%s] at t = %g: heat_flux is not finite at %s",
                    boundary_section_name(keys).text, time, point_text(space->dim, at).text);
    result->flux[lane] = -outwards * face_geometry(&space->face_batch[batch], point)->area[lane];
  }
  return true;
}

/* A wall slides along itself. A small part across it is the error of a polygon that stands for a
 * curve, and is taken out; a large part is a mistake. */
static bool slide_along_wall(const State *state, const BoundaryKeys *keys, int batch, int point,
                             const Point *at, Vec *velocity, Error *error) {
  const double largest_sine = 0.25;
  const Space *space = state->space;
  const Vec *normal = face_normal(space, batch, point);
  const Vec across = dot(space->dim, velocity, normal);
  const Vec speed = vec_sqrt(dot(space->dim, velocity, velocity));
  for (int lane = 0; lane < LANES; lane++) {
    if (fabs(across[lane]) <= largest_sine * speed[lane]) continue;
    return refuse(error,
                  "[%s]: the velocity crosses the wall at %s; a wall can only slide along "
                  "itself, so use type = inflow to blow through it",
                  boundary_section_name(keys).text, point_text(space->dim, at[lane]).text);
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
  BoundaryPoint *result = &batch_boundary_points(boundaries, batch)[point];
  BoundaryData data = {.type = keys->type, .drive = batch_condition(boundaries, batch)->drive};
  if (data.drive != DRIVE_BY_STATE &&
      !find_entry(space, keys, batch, point, result->at, &data.entry, error))
    return false;
  for (int p = 0; p < physics->process_count; p++)
    data.holds[p] = batch_condition(boundaries, batch)->hold[p] == HOLDS_ALL;
  double fields[MAX_FIELDS] = {0};
  for (int lane = 0; lane < LANES; lane++) {
    const bool spare = lane >= space->face_batch[batch].count;
    if (!spare && !boundary_fields(state, keys, result->at[lane], time, fields, error))
      return false;
    for (int f = 0; f < physics->fields; f++) data.u.f[f][lane] = fields[f];
  }
  result->data = data;
  result->diffused = physics->equations->diffused(physics, physics->dim, data.u);
  if (keys->wall_flux && !evaluate_flux(space, keys, batch, point, time, result, error))
    return false;
  for (int p = 0; p < physics->process_count && keys->type == BOUNDARY_WALL; p++)
    if (diffuses_a_vector(physics, p) &&
        !slide_along_wall(state, keys, batch, point, result->at,
                          &result->diffused.f[physics->process[p].first], error))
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
  const BoundaryPoint *given = &batch_boundary_points(boundaries, batch)[point];
  Fields diffused = physics->equations->diffused(physics, physics->dim, w);
  for (int p = 0; p < physics->process_count; p++) {
    const Process *process = &physics->process[p];
    if (process->coefficient == 0) continue;
    Vec *own = &diffused.f[process->first];
    Vec excess[MAX_DIM] = {0};
    for (int c = 0; c < process->count; c++)
      excess[c] = own[c] - given->diffused.f[process->first + c];
    keep_held_part(batch_condition(boundaries, batch)->hold[p], process->count,
                   face_normal(boundaries->state->space, batch, point), given, excess);
    for (int c = 0; c < process->count; c++) own[c] -= excess[c];
  }
  return physics->equations->with_diffused(physics, physics->dim, w, diffused);
}

void switch_on_heated_cells(State *state) {
  const Space *space = state->space;
  if (state->physics.process[state->physics.process_count - 1].coefficient == 0) return;
  for (int b = space->inner_face_batches; b < space->face_batches; b++) {
    const BoundaryKeys *keys = find_boundary_keys(state, space->face_batch[b].boundary);
    for (int lane = 0; keys && keys->wall_flux && lane < LANES; lane++)
      for (int p = 0; p < MAX_PROCESSES; p++)
        set_cell_entry(space, state->model[p], 1, space_face(space, b, lane)->cell[MINUS], 0, 1);
  }
}
