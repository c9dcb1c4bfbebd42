#include "io/state_contents.h"

#include <limits.h>
#include <string.h>

#include "estimate/corners.h"
#include "forest/leaves.h"
#include "io/dataset.h"
#include "io/slab_share.h"
#include "io/state_format.h"

/* So that the lanes of all face batches can be counted in an int. */
enum { LONGEST_AXIS = INT_MAX / MOST_LANES };

static bool is_axis(int dataset, int dimension, Support support, Axis axis) {
  char name[NC_MAX_NAME + 1];
  size_t length = 0;
  return nc_inq_dim(dataset, dimension, name, &length) == NC_NOERR &&
         strcmp(name, axis_name(axis)) == 0 && length == (size_t)axis_length(support, axis);
}

static bool check_shape(int dataset, int id, int rank, Support support, const Layout *layout,
                        Error *error) {
  const Axis axes[2] = {layout->rows, layout->columns};
  int dimensions[2];
  bool fits = rank == layout_rank(layout) && nc_inq_vardimid(dataset, id, dimensions) == NC_NOERR;
  for (int k = 0; k < layout_rank(layout); k++)
    fits = fits && is_axis(dataset, dimensions[k], support, axes[k]);
  if (fits) return true;
  char shape[128] = "";
  for (int k = 0, used = 0; k < layout_rank(layout); k++)
    used += snprintf(shape + used, sizeof shape - used, "%s%s = %d", k ? ", " : "",
                     axis_name(axes[k]), axis_length(support, axes[k]));
  return refuse(error, "it must have the shape (%s)", shape);
}

static bool check_values(const Slab *slab, const Layout *layout, Error *error) {
  for (size_t k = 0; k < slab->count[0] * slab->count[1]; k++) {
    const double value = slab->value[k];
    const char *demand = range_demand(layout->range, value);
    if (!demand) continue;
    if (layout->rows == AXIS_NONE)
      return refuse(error, "it is %.17g, and must be %s", value, demand);
    return refuse(error, "it is %.17g at %s %zu, and must be %s", value, axis_name(layout->rows),
                  slab->start[0] + k / slab->count[1], demand);
  }
  return true;
}

static bool read_values(int dataset, int id, Support support, const Layout *layout, Error *error) {
  int rank = -1;
  nc_inq_varndims(dataset, id, &rank);
  /* `ncap2 -s model=1` leaves one number, which is meant for all cells. */
  const bool uniform = rank == 0 && (layout->range == RANGE_SHARE || layout->range == RANGE_CHANGE);
  if (!uniform && !check_shape(dataset, id, rank, support, layout, error)) return false;
  Slab slab = {0};
  const bool shared = layout_is_shared(support, layout);
  int next = 0;
  while (shared ? slab_advance_to_own(&slab, support, layout, next)
                : slab_advance(&slab, support, layout)) {
    const int status = nc_get_vara_double(dataset, id, slab.start, slab.count, slab.value);
    if (status != NC_NOERR) return refuse(error, "cannot read it (%s)", nc_strerror(status));
    for (size_t k = 1; uniform && k < slab.count[0]; k++) slab.value[k] = slab.value[0];
    if (!check_values(&slab, layout, error)) return false;
    if (shared)
      slab_store_own(&slab, support, layout, &next);
    else
      slab_store(&slab, support, layout);
  }
  return true;
}

static bool has_variable(int dataset, const char *name) {
  int id = -1;
  return nc_inq_varid(dataset, name, &id) == NC_NOERR;
}

static bool has_variable_for(int dataset, const char *quantity, const char *suffix) {
  char name[NC_MAX_NAME + 1];
  snprintf(name, sizeof name, "%s%s", quantity, suffix);
  return has_variable(dataset, name);
}

static bool read_variables(int dataset, Support support, const Variables *variables, Error *error) {
  for (int v = 0; v < variables->count; v++) {
    const Variable *variable = &variables->of[v];
    if (!layout_is_stored(&variable->layout)) continue;
    const char *name = variable->name;
    if (variable->optional && !has_variable(dataset, name)) continue;
    if (variable->stand_in && (variable->omitted || !has_variable(dataset, name)))
      name = variable->stand_in;
    int id = -1;
    if (nc_inq_varid(dataset, name, &id) != NC_NOERR)
      return refuse(error, "the variable %s is missing", name);
    if (!dataset_check_unpacked(dataset, id, error) ||
        !read_values(dataset, id, support, &variable->layout, error))
      return failed_at(error, "variable %s", name);
  }
  return true;
}

static bool read_length(int dataset, Axis axis, int *length, Error *error) {
  int id = -1;
  size_t found = 0;
  if (nc_inq_dimid(dataset, axis_name(axis), &id) != NC_NOERR ||
      nc_inq_dimlen(dataset, id, &found) != NC_NOERR)
    return refuse(error, "the dimension %s is missing", axis_name(axis));
  if (found < 1 || found > LONGEST_AXIS)
    return refuse(error, "the dimension %s is %zu, and must be from 1 to %d", axis_name(axis),
                  found, LONGEST_AXIS);
  *length = (int)found;
  return true;
}

static bool has_axis(int dataset, Axis axis) {
  int id = -1;
  return nc_inq_dimid(dataset, axis_name(axis), &id) == NC_NOERR;
}

static bool read_size(int dataset, const char *boundaries, MeshSize *size, Error *error) {
  if (!boundaries) return refuse(error, "the attribute " BOUNDARIES_ATTRIBUTE " is missing");
  for (const char *c = boundaries; *c; c++) size->boundaries += *c == '\n';
  int corners = 0;
  if (!read_length(dataset, AXIS_CELL, &size->cells, error) ||
      !read_length(dataset, AXIS_VERTEX, &size->vertices, error) ||
      !read_length(dataset, AXIS_FACE, &size->faces, error) ||
      !read_length(dataset, AXIS_CORNER, &corners, error))
    return false;
  size->dim = corners == MAX_CORNERS ? 2 : 1; /* other lengths then fail as shapes */
  size->curved = size->dim == 2 && has_axis(dataset, AXIS_MIDDLE);
  size->refined = has_axis(dataset, AXIS_ROOT_CELL);
  return true;
}

/* The size is that of the refined mesh. */
static bool create_roots(int dataset, Mesh *mesh, MeshSize size, Error *error) {
  size.refined = false;
  if (read_length(dataset, AXIS_ROOT_CELL, &size.cells, error) &&
      read_length(dataset, AXIS_ROOT_VERTEX, &size.vertices, error) &&
      read_length(dataset, AXIS_ROOT_FACE, &size.faces, error))
    mesh->roots = mesh_create(size, error);
  if (!mesh->roots) return false;
  /* The roots last no longer than the mesh. */
  mesh->roots->boundary_name = mesh->boundary_name;
  return true;
}

/* To mesh_connect, any two sides of one shape may be a periodic pair. */
static bool check_joins(const Mesh *roots, const Periodicity *periodic, Error *error) {
  const bool wraps = periodic->direction[0] || periodic->direction[1] || periodic->pair_count > 0;
  if (wraps && roots->dim > 1) return true;
  const int last = wraps ? roots->cell[roots->cell_count - 1].vertex[1] : NONE;
  for (int v = 0; v < roots->vertex_count; v++)
    if (roots->vertex_twin[v] != v && v != last)
      return refuse(error, "a face joins cells that do not meet, at the vertices %d and %d",
                    roots->vertex_twin[v], v);
  return true;
}

static bool connect_mesh(Mesh *mesh, const Case *settings, Error *error) {
  if (!mesh_connect(mesh, error)) return false;
  if (!mesh->roots) return check_joins(mesh, &settings->mesh.periodic, error);
  return (connect_mesh(mesh->roots, settings, error) || failed_at(error, "in its roots")) &&
         mesh_check_leaves(mesh, error);
}

static bool fill_mesh(int dataset, Mesh *mesh, MeshSize size, char *boundaries, Error *error) {
  for (int b = 0; b < mesh->boundary_count; b++)
    mesh->boundary_name[b] = pool_copy_text(&mesh->pool, strsep(&boundaries, "\n"));
  if (!pool_check(&mesh->pool, error)) return false;
  if (size.refined && !create_roots(dataset, mesh, size, error)) return false;
  Variables variables = {0};
  list_mesh_variables(&variables, mesh);
  list_root_variables(&variables, mesh);
  list_leaf_variables(&variables, mesh);
  return read_variables(dataset, (Support){mesh, NULL}, &variables, error);
}

Mesh *read_mesh(int dataset, const Case *settings, Job job, Error *error) {
  Pool pool = {0};
  char *boundaries = dataset_text(dataset, NC_GLOBAL, BOUNDARIES_ATTRIBUTE, &pool);
  MeshSize size = {0};
  const bool fits =
      read_size(dataset, boundaries, &size, error) &&
      footprint_check((Footprint){settings, job, size.dim, .cells = size.cells}, error);
  Mesh *mesh = fits ? mesh_create(size, error) : NULL;
  const bool sound = mesh && fill_mesh(dataset, mesh, size, boundaries, error) &&
                     (connect_mesh(mesh, settings, error) || failed_at(error, "impossible mesh"));
  if (!sound) {
    mesh_destroy(mesh);
    mesh = NULL;
  }
  pool_release(&pool);
  return mesh;
}

bool read_arrays(int dataset, State *state, Stage stage, Error *error) {
  if (stage == STAGE_MESH) return true;
  if (!state_allocate(state, error)) return false;
  state->stage = stage;
  for (int q = 0; stage == STAGE_DIFFERENCE && q < state->physics.quantity_count; q++)
    state->compared[q] = has_variable_for(dataset, state->physics.quantity[q].name, NODES_SUFFIX);
  state->has_mean = has_variable_for(dataset, field_name(&state->physics, 0), MEAN_SUFFIX);
  memset(state->mean_lanes, ALL_LANES, state->space->batches * sizeof(LaneSet));
  Variables variables = {0};
  list_state_variables(&variables, state, &state->ledger);
  if (!read_variables(dataset, (Support){mesh_whole(state->mesh), state->space}, &variables, error))
    return false;
  state->viscous_faces_are_set = state_holds(state, STAGE_RECONSTRUCTED);
  if (state_holds(state, STAGE_RECONSTRUCTED) && !state->mesh->piece) reconstruct_corners(state);
  return true;
}
