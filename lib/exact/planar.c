#include "exact/solutions.h"

#include "dg/data.h"
#include "equations/quantities.h"
#include "mesh/map.h"

/* More than the bits of a double. */
enum { BISECTIONS = 64 };

/* A tolerance for states that are meant to be the same. */
static const double ROUNDING = 1e-9;

typedef struct {
  const State *state;
  const PlanarSolution *solution;
  PlanarFlow flow;
  Extent extent;
  double centre, time;
} Planar;

/* The initial data at a place along the axis, in the middle of the domain. */
static bool on_axis(const Planar *planar, double place, double *fields, Error *error) {
  Point at;
  for (int d = 0; d < MAX_DIM; d++)
    at.x[d] =
        d == planar->flow.axis ? place : (planar->extent.low.x[d] + planar->extent.high.x[d]) / 2;
  return initial_fields(planar->state, at, fields, error);
}

/* A point of a cell at which to check the data: off its centre and its faces, where jumps lie. */
static Point sample_point(const Mesh *mesh, int cell) {
  Point reference;
  for (int d = 0; d < MAX_DIM; d++) reference.x[d] = M_SQRT1_2;
  return mesh_map(mesh, cell, reference).at;
}

static bool agree(const Physics *physics, const double *a, const double *b) {
  const double size = fmax(fabs(a[0]), fabs(b[0]));
  Scales scales = physics_scales(
      physics, size, physics_fastest_wave(physics, fields_in_all_lanes(physics, a))[0], 1);
  scales.field[0] = size;
  for (int f = 0; f < physics->fields; f++)
    if (!(fabs(a[f] - b[f]) <= ROUNDING * scales.field[f])) return false;
  return true;
}

static bool is_uniform_across(const Planar *planar, Error *error) {
  const Mesh *mesh = planar->state->mesh;
  for (int cell = 0; cell < mesh->cell_count; cell++) {
    const Point at = sample_point(mesh, cell);
    double here[MAX_FIELDS], there[MAX_FIELDS];
    if (!initial_fields(planar->state, at, here, error) ||
        !on_axis(planar, at.x[planar->flow.axis], there, error))
      return false;
    if (!agree(&planar->state->physics, here, there))
      return refuse(error, "it needs initial data that varies along one axis alone; see %s",
                    point_text(mesh->dim, at).text);
  }
  return true;
}

static bool find_axis(Planar *planar, Error *error) {
  const State *state = planar->state;
  PlanarFlow *flow = &planar->flow;
  for (flow->axis = 0; flow->axis < state->mesh->dim; flow->axis++) {
    if (!on_axis(planar, planar->extent.low.x[flow->axis], flow->end[0], error) ||
        !on_axis(planar, planar->extent.high.x[flow->axis], flow->end[1], error))
      return false;
    if (agree(&state->physics, flow->end[0], flow->end[1])) continue;
    if (state->settings->mesh.periodic.direction[flow->axis])
      return refuse(error, "it does not hold on a mesh that is periodic along the flow");
    return is_uniform_across(planar, error);
  }
  return refuse(error, "it needs initial data with two different states at opposite ends");
}

static bool find_centre(Planar *planar, Error *error) {
  const Physics *physics = &planar->state->physics;
  const PlanarFlow *flow = &planar->flow;
  double end[2] = {planar->extent.low.x[flow->axis], planar->extent.high.x[flow->axis]};
  for (int step = 0; step < BISECTIONS; step++) {
    planar->centre = (end[0] + end[1]) / 2;
    double initial[MAX_FIELDS];
    if (!on_axis(planar, planar->centre, initial, error)) return false;
    const bool before = planar->solution->is_before
                            ? planar->solution->is_before(physics, flow, initial)
                            : agree(physics, flow->end[0], initial);
    end[!before] = planar->centre;
  }
  return true;
}

static bool has_one_jump(const Planar *planar, Error *error) {
  const Mesh *mesh = planar->state->mesh;
  for (int cell = 0; cell < mesh->cell_count; cell++) {
    const Point at = sample_point(mesh, cell);
    double initial[MAX_FIELDS];
    if (!initial_fields(planar->state, at, initial, error)) return false;
    if (!agree(&planar->state->physics, planar->flow.end[at.x[planar->flow.axis] > planar->centre],
               initial))
      return refuse(error,
                    "it needs two constant states and one jump, but the initial data has "
                    "another state at %s",
                    point_text(mesh->dim, at).text);
  }
  return true;
}

static bool planar_at(void *context, Point at, double *fields, Error *error) {
  const Planar *planar = context;
  return planar->solution->at(&planar->state->physics, &planar->flow,
                              at.x[planar->flow.axis] - planar->centre, planar->time, fields,
                              error);
}

bool exact_planar(Exact *exact, const PlanarSolution *solution, const State *state, double time,
                  Pool *pool, Error *error) {
  Planar *planar = POOL_TAKE(pool, Planar, 1);
  if (!pool_check(pool, error)) return false;
  *planar = (Planar){
      .state = state, .solution = solution, .extent = mesh_extent(state->mesh), .time = time};
  *exact = (Exact){planar_at, planar};
  return find_axis(planar, error) &&
         (!solution->prepare || solution->prepare(&state->physics, &planar->flow, error)) &&
         find_centre(planar, error) && (solution->is_before || has_one_jump(planar, error));
}
