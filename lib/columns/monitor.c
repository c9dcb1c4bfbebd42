#include "columns/monitor.h"

#include "analysis/forces.h"
#include "analysis/motion.h"
#include "columns/columns.h"

struct Monitor {
  const Simulation *simulation;
  Forces *forces; /* or NULL */
  int probe_count;
  Location *probe;                          /* the cell is NONE if another rank has it */
  Columns sampled;                          /* at each probe */
  const char **probe_name, **probe_meaning; /* by probe and sampled column */
  MotionSweep motion;                       /* with no room, unless the state holds a fluid */
  Row row;
  Pool pool;
};

static Point probe_point(const State *state, int probe) {
  const int dim = state->mesh->dim;
  Point at = {0};
  for (int d = 0; d < dim; d++) at.x[d] = state->settings->output.probes.value[probe * dim + d];
  return at;
}

static bool locate_probes(Monitor *monitor, Error *error) {
  const State *state = &monitor->simulation->state;
  const int dim = state->mesh->dim, numbers = state->settings->output.probes.count;
  if (numbers == 0) return true;
  const int grouped = state->settings->output.probes.to_a_point;
  if (numbers % dim != 0 || (dim > 1 && grouped > 0 && grouped != dim))
    return case_refuse(state->settings, "output.probes", error,
                       "the mesh is %dD, so write the points as %s", dim,
                       dim == 2 ? "(x1, y1), (x2, y2)" : "(x1, y1, z1), (x2, y2, z2)");
  monitor->probe_count = numbers / dim;
  monitor->probe = POOL_TAKE(&monitor->pool, Location, monitor->probe_count);
  Locator *locator = pool_check(&monitor->pool, error) ? locator_create(state->mesh, error) : NULL;
  bool good = ranks_agree(mesh_ranks(state->mesh), locator, error);
  for (int k = 0; good && k < monitor->probe_count; k++)
    good = locate_among_ranks(locator, probe_point(state, k), &monitor->probe[k]) ||
           case_refuse(state->settings, "output.probes", error,
                       "probe %d, at %s, is outside the mesh; move it", k + 1,
                       point_text(dim, probe_point(state, k)).text);
  locator_destroy(locator);
  return good;
}

bool monitor_check(const Simulation *simulation, Error *error) {
  Monitor trial = {.simulation = simulation};
  const bool good = forces_check(&simulation->state, error) && locate_probes(&trial, error);
  pool_release(&trial.pool);
  return good;
}

static bool name_columns(Monitor *monitor, Error *error) {
  enum { RESIDUAL_AND_FORCE = 1 + MAX_DIM };
  const State *state = &monitor->simulation->state;
  Pool *pool = &monitor->pool;
  monitor->sampled = columns_of_probe(monitor->simulation);
  const int each = monitor->sampled.count, count = monitor->probe_count * each;
  const int coefficients = monitor->forces ? forces_coefficients(monitor->forces)->count : 0;
  const int most = MAX_SUMMARY_COLUMNS + RESIDUAL_AND_FORCE + count + coefficients + MOTION_SUMS;
  if (state->physics.equations->motion && simulation_holds(monitor->simulation, PHASE_SOLUTION))
    monitor->motion =
        (MotionSweep){state, POOL_TAKE(pool, Vec, (size_t)state->space->batches * MOTION_SUMS)};
  monitor->probe_name = POOL_TAKE(pool, const char *, count);
  monitor->probe_meaning = POOL_TAKE(pool, const char *, count);
  if (!row_create(&monitor->row, most, pool, error)) return false;
  for (int k = 0; k < count; k++) {
    const char *quantity = monitor->sampled.column[k % each].name;
    const PointText place = point_text(state->mesh->dim, probe_point(state, k / each));
    monitor->probe_name[k] = pool_format(pool, "probe%d_%s", k / each + 1, quantity);
    monitor->probe_meaning[k] = pool_format(pool, "%s at %s", quantity, place.text);
  }
  return pool_check(pool, error);
}

static bool watch_force(Monitor *monitor, Simulation *simulation, Error *error) {
  if (!simulation->state.settings->output.forces || !simulation_holds(simulation, PHASE_SOLUTION))
    return true;
  monitor->forces = forces_create(&simulation->state, error);
  return monitor->forces;
}

Monitor *monitor_create(Simulation *simulation, Error *error) {
  Monitor *monitor = POOL_NEW(Monitor, error);
  if (!monitor) return NULL;
  monitor->simulation = simulation;
  if (ranks_agree(mesh_ranks(simulation->state.mesh),
                  watch_force(monitor, simulation, error) && locate_probes(monitor, error) &&
                      name_columns(monitor, error),
                  error))
    return monitor;
  monitor_destroy(monitor);
  return NULL;
}

void monitor_destroy(Monitor *monitor) {
  if (!monitor) return;
  forces_destroy(monitor->forces);
  pool_release(&monitor->pool);
}

/* The ranks that lack a probe's cell give -0, which changes no bit of a sum. */
static void add_probes(Monitor *monitor) {
  const Mesh *mesh = monitor->simulation->state.mesh;
  double *first = &monitor->row.value[monitor->row.count];
  int k = 0;
  for (int probe = 0; probe < monitor->probe_count; probe++) {
    const Location location = monitor->probe[probe];
    const bool here = location.cell != NONE;
    double value[MAX_COLUMNS];
    if (here) columns_at(monitor->simulation, &monitor->sampled, location, value);
    for (int c = 0; c < monitor->sampled.count; c++, k++)
      row_add(&monitor->row, monitor->probe_name[k], monitor->probe_meaning[k],
              here ? value[c] : -0.0);
  }
  if (k > 0) ranks_add(mesh_ranks(mesh), first, k);
}

static void add_motion(Monitor *monitor) {
  double total[MOTION_SUMS];
  const MotionSweep *sweep = &monitor->motion;
  const Space *space = sweep->state->space;
  PARALLEL(space->batches, system_task(KERNEL_MOTION, sweep->state, sweep));
  reduce_sums(space_ranks(space), sweep->partial, space->batches, MOTION_SUMS, MOTION_SUMS, total);
  row_add(&monitor->row, "kinetic_energy", "integral of the kinetic energy", total[KINETIC_ENERGY]);
  row_add(&monitor->row, "enstrophy", "integral of half the density times the squared vorticity",
          total[ENSTROPHY]);
}

const Row *monitor_row(Monitor *monitor, double residual, Error *error) {
  const State *state = &monitor->simulation->state;
  Row *row = &monitor->row;
  summarise(monitor->simulation, row);
  if (!isnan(state->settings->time.steady) && simulation_holds(monitor->simulation, PHASE_SOLUTION))
    row_add(row, "residual",
            "root mean square of the last step's rate of change, in scaled variables", residual);
  if (monitor->forces && !forces_update(monitor->forces, error)) return NULL;
  if (monitor->forces) row_append(row, forces_components(monitor->forces));
  add_probes(monitor);
  if (monitor->forces) row_append(row, forces_coefficients(monitor->forces));
  if (monitor->motion.state) add_motion(monitor);
  return row;
}
