#include "analysis/free_stream.h"

#include "dg/data.h"

/* Of √(p/ρ): a slower stream is the rounding error of data that cancels. */
static const double AT_REST = 1e-12;

typedef struct StreamPoint {
  const BoundaryKeys *keys;
  Point at;
  double area;
} StreamPoint;

/* The section of a face, if that is on a boundary of this type; or else NULL. */
static const BoundaryKeys *keys_of_type(const State *state, const Face *face, BoundaryType type) {
  const BoundaryKeys *keys = find_boundary_keys(state, face->boundary);
  return keys && keys->type == type ? keys : NULL;
}

static void add_face(FreeStream *stream, const Face *face, const BoundaryKeys *keys) {
  const Space *space = stream->state->space;
  const Rule *rule = &space->basis.rule;
  const int side = face->side[MINUS], parts = root_face_parts(stream->state);
  for (int part = 0; part < parts; part++)
    for (int i = 0; i < space->points; i++) {
      const Mapped map =
          map_on_root_face(stream->state, face, part, rule_point(rule, space->dim - 1, i));
      stream->point[stream->count++] = (StreamPoint){
          keys, map.at, rule_weight(rule, space->dim - 1, i) * point_length(map.normal[side / 2])};
    }
}

static bool add_faces(FreeStream *stream, BoundaryType type, Pool *pool, Error *error) {
  const State *state = stream->state;
  const Mesh *mesh = mesh_roots(state->mesh);
  size_t faces = 0;
  for (int f = 0; f < mesh->face_count; f++)
    faces += keys_of_type(state, &mesh->face[f], type) != NULL;
  if (faces == 0) return true;
  stream->point =
      POOL_TAKE(pool, StreamPoint, faces * root_face_parts(state) * state->space->points);
  if (!pool_check(pool, error)) return false;
  for (int f = 0; f < mesh->face_count; f++) {
    const BoundaryKeys *keys = keys_of_type(state, &mesh->face[f], type);
    if (keys) add_face(stream, &mesh->face[f], keys);
  }
  return true;
}

bool free_stream_create(FreeStream *stream, const State *state, Pool *pool, Error *error) {
  static const BoundaryType types[] = {BOUNDARY_FARFIELD, BOUNDARY_INFLOW, BOUNDARY_DIRICHLET};
  *stream = (FreeStream){.state = state};
  if (!state->physics.equations->stream) return true;
  for (size_t k = 0; k < sizeof types / sizeof *types && !free_stream_exists(stream); k++)
    if (!add_faces(stream, types[k], pool, error)) return false;
  return true;
}

/* A running mean, which is exact for uniform data. */
static void move_mean(Stream *mean, double share, Stream next) {
  mean->density += share * (next.density - mean->density);
  mean->pressure += share * (next.pressure - mean->pressure);
  mean->velocity = point_along(mean->velocity, share, point_minus(next.velocity, mean->velocity));
}

static void set_values(FreeStream *stream, Stream mean) {
  double speed = point_length(mean.velocity);
  if (speed <= AT_REST * sqrt(mean.pressure / mean.density)) speed = NAN;
  stream->pressure = mean.pressure;
  stream->dynamic_pressure = mean.density * speed * speed / 2;
  for (int d = 0; d < MAX_DIM; d++) stream->along.x[d] = mean.velocity.x[d] / speed;
  /* Lift is in the plane of x and y, and along y if the stream is along z. */
  const Point across = {{-stream->along.x[1], stream->along.x[0]}};
  stream->across = stream->along.x[2] == 0     ? across
                   : point_length(across) == 0 ? (Point){{0, 1}}
                                               : point_unit(across);
}

bool free_stream_update(FreeStream *stream, Error *error) {
  if (stream->is_settled || !free_stream_exists(stream)) return true;
  const State *state = stream->state;
  Stream mean = {0};
  double area = 0;
  bool uses_time = false;
  for (const StreamPoint *point = stream->point; point < stream->point + stream->count; point++) {
    double fields[MAX_FIELDS];
    if (!boundary_fields(state, point->keys, point->at, state->time, fields, error)) return false;
    area += point->area;
    move_mean(&mean, point->area / area, state->physics.equations->stream(&state->physics, fields));
    uses_time |= formulas_use(&point->keys->values, ON_TIME);
  }
  set_values(stream, mean);
  stream->is_settled = !uses_time;
  return true;
}
