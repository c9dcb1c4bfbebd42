#include "analysis/coefficients.h"

#include <string.h>

#include "analysis/row.h"

const char *const LOAD_COEFFICIENT_NAMES[LOAD_COEFFICIENTS] = {"drag", "lift", "moment"};
const char *const POINT_COEFFICIENT_NAMES[POINT_COEFFICIENTS] = {"cp", "cf"};

void load_coefficients(const FreeStream *stream, Load load, double value[LOAD_COEFFICIENTS]) {
  const double size = stream->state->settings->output.reference_size;
  const double force = stream->dynamic_pressure * size;
  value[DRAG] = point_dot(load.force, stream->along) / force;
  value[LIFT] = point_dot(load.force, stream->across) / force;
  value[MOMENT] =
      -load.torque / (force * (stream->state->mesh->dim == MAX_DIM ? sqrt(size) : size));
}

static Point tangential_part(Point vector, Point normal) {
  return vector_product(normal, vector_product(vector, normal));
}

/* The stream's direction, projected on the wall. On a wall across the stream, the lift's. */
static Point downstream_tangent(const FreeStream *stream, Point normal) {
  const double rounding = 1e-9;
  const Point along = tangential_part(stream->along, normal);
  return point_unit(point_length(along) > rounding ? along
                                                   : tangential_part(stream->across, normal));
}

void point_coefficients(const FreeStream *stream, const BoundaryFluxes *at,
                        double value[POINT_COEFFICIENTS]) {
  const Physics *physics = &stream->state->physics;
  const double pressure = physics->equations->boundary_pressure(physics, at);
  const Point friction =
      point_along(physics->equations->traction(physics, at), -pressure, at->normal);
  value[CP] = (pressure - stream->pressure) / stream->dynamic_pressure;
  value[CF] =
      point_dot(friction, downstream_tangent(stream, at->normal)) / stream->dynamic_pressure;
}

int load_coefficient_named(const char *column) {
  for (int k = 0; k < LOAD_COEFFICIENTS; k++) {
    const size_t length = strlen(LOAD_COEFFICIENT_NAMES[k]);
    if (!strncmp(column, LOAD_COEFFICIENT_NAMES[k], length) &&
        (column[length] == '\0' || column[length] == '_'))
      return k;
  }
  return NONE;
}

const char *coefficient_absence(const char *column, int count, const char *const *name) {
  static const char no_stream[] =
      "coefficients need the free stream of a fluid, from a boundary of "
      "type farfield, inflow or dirichlet";
  if (column_index(column, POINT_COEFFICIENTS, POINT_COEFFICIENT_NAMES) != NONE)
    return column_index("normal_x", count, name) != NONE
               ? no_stream
               : "cp and cf need --boundary NAME and a state";
  if (load_coefficient_named(column) == NONE) return NULL;
  if (column_index("force_x", count, name) == NONE)
    return "drag, lift and moment are in the summary and the history of a fluid with a boundary in "
           "output.forces";
  int present = 0;
  for (int k = 0; k < count; k++) present += load_coefficient_named(name[k]) != NONE;
  if (present == 0) return no_stream;
  return present == LOAD_COEFFICIENTS
             ? "a boundary has coefficients of its own only if output.forces names several"
             : NULL;
}
