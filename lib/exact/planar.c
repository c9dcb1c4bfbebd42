#include "exact/planar.h"

#include "equations/quantities.h"
#include "mesh/map.h"
#include "space/data.h"

/* More than the bits of a double. */
enum { BISECTIONS = 64 };

static Point on_axis(const Planar *planar, double place) {
  Point at;
  at.x[planar->axis] = place;
  at.x[1 - planar->axis] = planar->middle;
  return at;
}

Point planar_sample_point(const Mesh *mesh, int cell) {
  return mesh_map(mesh, cell, (Point){{M_SQRT1_2, M_SQRT1_2}}).at;
}

bool planar_initial(const Planar *planar, Point at, PlanarState *initial, Error *error) {
  PointState point = {0};
  if (!initial_fields(planar->state, at, point.value, error)) return false;
  const Quantities gas = quantities_of(&planar->state->physics, &point);
  *initial = (PlanarState){.density = gas.of[QUANTITY_DENSITY],
                           .pressure = gas.of[QUANTITY_PRESSURE],
                           .velocity = gas.of[QUANTITY_VELOCITY_X + planar->axis],
                           .across = gas.of[QUANTITY_VELOCITY_Y - planar->axis]};
  return true;
}

void planar_to_fields(const Planar *planar, PlanarState gas, double *fields) {
  Quantities given = {.of = {[QUANTITY_DENSITY] = gas.density, [QUANTITY_PRESSURE] = gas.pressure}};
  given.of[QUANTITY_VELOCITY_X + planar->axis] = gas.velocity;
  given.of[QUANTITY_VELOCITY_Y - planar->axis] = gas.across;
  quantities_to_fields(&planar->state->physics, &given, fields);
}

bool planar_agree(PlanarState a, PlanarState b, double tolerance) {
  const double speed = sqrt(a.pressure / a.density) + hypot(a.velocity, a.across);
  return fabs(a.density - b.density) <= tolerance * a.density &&
         fabs(a.pressure - b.pressure) <= tolerance * a.pressure &&
         hypot(a.velocity - b.velocity, a.across - b.across) <= tolerance * speed;
}

static bool is_uniform_across(const Planar *planar, Error *error) {
  const Mesh *mesh = planar->state->mesh;
  for (int cell = 0; cell < mesh->cell_count; cell++) {
    const Point at = planar_sample_point(mesh, cell);
    PlanarState here, there;
    if (!planar_initial(planar, at, &here, error) ||
        !planar_initial(planar, on_axis(planar, at.x[planar->axis]), &there, error))
      return false;
    if (planar_agree(here, there, PLANAR_ROUNDING)) continue;
    const PointText place = point_text(mesh->dim, at);
    return refuse(error, "it needs initial data that varies along x or along y alone; see %s",
                  place.text);
  }
  return true;
}

bool planar_find(Planar *planar, const State *state, Error *error) {
  const Extent extent = mesh_extent(state->mesh);
  for (int axis = 0; axis < state->mesh->dim; axis++) {
    *planar = (Planar){.state = state,
                       .axis = axis,
                       .end = {extent.low.x[axis], extent.high.x[axis]},
                       .middle = (extent.low.x[1 - axis] + extent.high.x[1 - axis]) / 2};
    for (int end = 0; end < 2; end++)
      if (!planar_initial(planar, on_axis(planar, planar->end[end]), &planar->outer[end], error))
        return false;
    if (planar_agree(planar->outer[0], planar->outer[1], PLANAR_ROUNDING)) continue;
    if (state->settings->mesh.periodic.direction[axis])
      return refuse(error, "it does not hold on a mesh that is periodic along the flow");
    return is_uniform_across(planar, error);
  }
  return refuse(error, "it needs initial data with two different states at opposite ends");
}

bool planar_bisect(const Planar *planar, PlanarTest *is_low, const void *context, double *place,
                   Error *error) {
  double end[2] = {planar->end[0], planar->end[1]};
  for (int step = 0; step < BISECTIONS; step++) {
    *place = (end[0] + end[1]) / 2;
    PlanarState initial;
    if (!planar_initial(planar, on_axis(planar, *place), &initial, error)) return false;
    end[is_low(context, initial) ? 0 : 1] = *place;
  }
  return true;
}
