#include "io/read_variables.h"

#include <limits.h>
#include <string.h>

#include "io/dataset.h"
#include "io/share.h"

/* So that the lanes of all face batches can be counted in an int. */
enum { LONGEST_HELD_AXIS = INT_MAX / MOST_LANES };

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
    used += snprintf(shape + used, sizeof shape - used, "%s%s = %lld", k ? ", " : "",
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

static bool get_slab(int dataset, int id, Slab *slab, Error *error) {
  const int status = nc_get_vara_double(dataset, id, slab->start, slab->count, slab->value);
  return status == NC_NOERR || refuse(error, "cannot read it (%s)", nc_strerror(status));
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
    if (!get_slab(dataset, id, &slab, error)) return false;
    for (size_t k = 1; uniform && k < slab.count[0]; k++) slab.value[k] = slab.value[0];
    if (!check_values(&slab, layout, error)) return false;
    if (shared)
      slab_store_own(&slab, support, layout, &next);
    else
      slab_store(&slab, support, layout);
  }
  return true;
}

bool read_slab(int dataset, const char *name, Support support, const Layout *layout, Slab *slab,
               Error *error) {
  int id = -1, rank = -1;
  if (nc_inq_varid(dataset, name, &id) != NC_NOERR)
    return refuse(error, "the variable %s is missing", name);
  nc_inq_varndims(dataset, id, &rank);
  return (check_shape(dataset, id, rank, support, layout, error) &&
          get_slab(dataset, id, slab, error) && check_values(slab, layout, error)) ||
         failed_at(error, "variable %s", name);
}

bool has_variable(int dataset, const char *name) {
  int id = -1;
  return nc_inq_varid(dataset, name, &id) == NC_NOERR;
}

bool read_variables(int dataset, Support support, const Variables *variables, Error *error) {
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

static bool read_length_up_to(GlobalIndex most, int dataset, Axis axis, GlobalIndex *length,
                              Error *error) {
  int id = -1;
  size_t found = 0;
  if (nc_inq_dimid(dataset, axis_name(axis), &id) != NC_NOERR ||
      nc_inq_dimlen(dataset, id, &found) != NC_NOERR)
    return refuse(error, "the dimension %s is missing", axis_name(axis));
  if (found < 1 || found > (size_t)most)
    return refuse(error, "the dimension %s is %zu, and must be from 1 to %lld", axis_name(axis),
                  found, most);
  *length = (GlobalIndex)found;
  return true;
}

bool read_length(int dataset, Axis axis, int *length, Error *error) {
  GlobalIndex found = 0;
  if (!read_length_up_to(LONGEST_HELD_AXIS, dataset, axis, &found, error)) return false;
  *length = (int)found;
  return true;
}

bool read_shared_length(int dataset, Axis axis, GlobalIndex *length, Error *error) {
  return read_length_up_to(MAX_SIDES * (GlobalIndex)MAX_GLOBAL_CELLS, dataset, axis, length, error);
}

bool has_axis(int dataset, Axis axis) {
  int id = -1;
  return nc_inq_dimid(dataset, axis_name(axis), &id) == NC_NOERR;
}
