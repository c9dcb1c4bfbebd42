#include "limit/sensor.h"

#include <string.h>

enum { SWEEP_SIZE = 4 }; /* about the Vecs that a sweep handles for a batch */

/* The usual one is above the jumps in the pressure of a slow flow, and in a smooth wave on a coarse
 * mesh. A scalar law gets a keener one if it needs that, or asks for the limiter. */
static Ramp shock_ramp(const State *state) {
  const Ramp usual = {0.008, 0.04}, keen = {0.001, 0.005};
  const bool is_keen =
      state->physics.equations->has_maximum_principle &&
      (state->physics.is_non_convex || state->settings->scheme.limiter == LIMITER_SHOCK);
  return is_keen ? keen : usual;
}

bool sensor_create(Sensor *sensor, const State *state, Pool *pool, Error *error) {
  const Space *space = state->space;
  *sensor = (Sensor){.state = state,
                     .shock = shock_ramp(state),
                     .troubled.batch = POOL_RESERVE(pool, int, space->batches),
                     .blend = POOL_RESERVE(pool, Vec, space->batches),
                     .cell_damping = POOL_RESERVE(pool, Vec, space->batches),
                     .face_damping = POOL_TAKE(pool, Vec, space->face_batches)};
  return pool_check(pool, error);
}

static void damp_faces(const void *arguments, int begin, int end) {
  const SensorSweep *sweep = arguments;
  const Space *space = sweep->sensor->state->space;
  for (int b = begin; b < end; b++)
    sweep->sensor->face_damping[b] =
        vec_max(gather_number(&space->face_from[MINUS], b, sweep->on_sides),
                gather_number(&space->face_from[PLUS], b, sweep->on_sides));
}

static void damp_cells(const void *arguments, int begin, int end) {
  const SensorSweep *sweep = arguments;
  const Sensor *sensor = sweep->sensor;
  const Space *space = sensor->state->space;
  for (int item = begin; item < end; item++) {
    const int batch = sensor->troubled.batch[item];
    largest_on_sides(space, batch, sensor->face_damping, 1, &sensor->cell_damping[batch]);
    sensor->cell_damping[batch] =
        vec_max(sensor->cell_damping[batch], sweep->on_sides[(size_t)batch * space->sides]);
  }
}

void sensor_read(Sensor *sensor, Arena arena, const ViscousSet *set, const Vec *u, Vec *traces) {
  const State *state = sensor->state;
  const Space *space = state->space;
  const int shared = space->shared_face_batches, inner = space->inner_face_batches;
  SensorSweep sweep = {.sensor = sensor, .set = set, .u = u, .traces = traces};
  sweep.on_faces = arena_take(&arena, (size_t)space->face_batches * READINGS);
  sweep.on_sides = arena_take(&arena, (size_t)space->batches_with_ghosts * space->sides);
  ghosts_sweep_faces(space->ghosts, traces, state_face_width(state),
                     system_task(KERNEL_READ_FACES, state, &sweep), shared, inner);
  sensor->troubled.count = 0;
  sensor->anywhere = reduce_max(space_ranks(space), sweep.on_faces, inner, READINGS) > 0;
  if (state->settings->defaults.purpose == FOR_STEADY_STATE &&
      state->physics.equations->constraints > 0) {
    sweep.thinning = arena_take(&arena, space->batches);
    PARALLEL(space->batches, system_task(KERNEL_READ_THINNING, state, &sweep));
    sensor->anywhere |= reduce_max(space_ranks(space), sweep.thinning, space->batches, 1) > 0;
  }
  if (!sensor->anywhere) return;

  memset(&sweep.on_faces[(size_t)inner * READINGS], 0,
         (size_t)(space->face_batches - inner) * READINGS * sizeof(Vec));
  PARALLEL(space->batches, system_task(KERNEL_READ_CELLS, state, &sweep));
  for (int b = 0; b < space->batches; b++)
    if (sensor_flags(sensor, b)) sensor->troubled.batch[sensor->troubled.count++] = b;
  sensor->anywhere = ranks_any(space_ranks(space), sensor->troubled.count > 0);
  if (!sensor->anywhere) return;

  ghosts_sweep_faces(space->ghosts, sweep.on_sides, 1, (Task){damp_faces, &sweep, SWEEP_SIZE},
                     shared, inner);
  PARALLEL(sensor->troubled.count, (Task){damp_cells, &sweep, SWEEP_SIZE});
}
