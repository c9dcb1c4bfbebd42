#include "time/cfl.h"

#include <string.h>

#include "scheme/viscous_terms.h"
#include "state/nodal.h"

bool cfl_create(CflCheck *check, const Scheme *scheme, Pool *pool, Error *error) {
  const Physics *physics = &scheme->state->physics;
  const int batches = scheme->state->space->batches;
  *check = (CflCheck){.scheme = scheme,
                      .crossing_rate = POOL_RESERVE(pool, Vec, batches),
                      .violation = POOL_RESERVE(pool, Vec, batches)};
  if (physics->equations->speeds_between && physics->equations->has_maximum_principle &&
      !physics->is_quadratic)
    check->range = POOL_TAKE(pool, Range, 1);
  return pool_check(pool, error);
}

Failure check_solution(const CflCheck *check) {
  const State *state = check->scheme->state;
  const bool is_bounded = state->physics.equations->has_maximum_principle;
  if (check->range) *check->range = solution_range(state);
  PARALLEL(state->space->batches, system_task(KERNEL_CFL, state, check));
  const double worst =
      reduce_max(space_ranks(state->space), check->violation, state->space->batches, 1);
  const Range tolerated = tolerated_range(&state->data);
  if (is_bounded ? worst <= (tolerated.high - tolerated.low) / 2 : worst < 0)
    return (Failure){NO_FAILURE, NONE};
  const GlobalIndex first = space_largest_cell(state->space, check->violation).cell;
  if (isinf(worst)) return (Failure){NOT_FINITE, first};
  return (Failure){is_bounded ? TOO_LARGE : NOT_POSITIVE, first};
}

static Speeds entering_speeds(const CflCheck *check, Fields data, Direction n) {
  const Physics *physics = &check->scheme->state->physics;
  if (!check->range) return physics->equations->speeds(physics, physics->dim, data, n);
  return physics->equations->speeds_between(
      physics, physics->dim, (Fields){{vec_min(data.f[0], vec_of(check->range->low))}},
      (Fields){{vec_max(data.f[0], vec_of(check->range->high))}}, n);
}

/* What flows in through a boundary's face batch may be faster than all that is inside. */
static Vec entering_rates(const CflCheck *check, int batch) {
  const Boundaries *boundaries = &check->scheme->boundaries;
  const Space *space = boundaries->state->space;
  Vec rate = vec_of(0);
  if (boundary_is_wall(batch_condition(boundaries, batch)->keys)) return rate;
  for (int i = 0; i < space->points; i++) {
    const FaceGeometry *geometry = face_geometry(&space->face_batch[batch], i);
    const Speeds speeds = entering_speeds(check, batch_boundary_points(boundaries, batch)[i].data.u,
                                          direction_of(space->dim, geometry->normal));
    rate = vec_max(rate, largest_speed(speeds) * geometry->inverse_width);
  }
  return rate;
}

double diffusion_rate(const Scheme *scheme, Arena arena, const Vec *u, Vec *by_batch) {
  const State *state = scheme->state;
  const Spec spec = state_spec(state);
  Vec *diffused = arena_take(&arena, state_nodal_size(state));
  viscous_prepare(scheme, diffused,
                  diffused_task(&(DiffusedSweep){
                      .state = state, .list = &scheme->set.cells, .u = u, .diffused = diffused}));
  if (by_batch) memset(by_batch, 0, state->space->batches * sizeof(Vec));
  Vec rate = vec_of(0);
  for (int item = 0; item < scheme->set.cells.count; item++) {
    const int batch = scheme->set.cells.batch[item];
    Fields lightest = load_fields(spec, &u[nodal_offset(spec, batch)], spec.nodes, 0);
    for (int node = 1; node < spec.nodes; node++)
      lightest.f[0] = vec_min(lightest.f[0], u[nodal_offset(spec, batch) + node]);
    const Vec own = viscous_rates(&scheme->set, batch, lightest);
    if (by_batch) by_batch[batch] = own;
    rate = vec_max(rate, own);
  }
  return lanes_max(rate);
}

/* The stiff flux damps jumps in the pressure at 1/z times the rate of sound, and on the real axis.
 */
static double stiffening(const Physics *physics) {
  const double margin = 1.1, slowing = slowing_of_sound(physics);
  return slowing < 1 ? margin / slowing : 1;
}

/* A sponge moves the spectrum to the left by σ. The waves take it to at least 4 times their rate.
 */
static const double SPONGE_SHARE = 0.25;

double crossing_rate(const CflCheck *check) {
  const State *state = check->scheme->state;
  const Space *space = state->space;
  double rate = reduce_max(NULL, check->crossing_rate, space->batches, 1);
  for (int b = space->inner_face_batches; b < space->face_batches; b++)
    rate = fmax(rate, lanes_max(entering_rates(check, b)));
  return rate * stiffening(&state->physics) + SPONGE_SHARE * check->scheme->source.sponge.largest;
}

void crossing_rates(const CflCheck *check, Vec *by_batch) {
  const State *state = check->scheme->state;
  const Space *space = state->space;
  const Sponge *sponge = &check->scheme->source.sponge;
  memcpy(by_batch, check->crossing_rate, space->batches * sizeof(Vec));
  for (int b = space->inner_face_batches; b < space->face_batches; b++) {
    const Vec entering = entering_rates(check, b);
    for (int lane = 0; lane < LANES; lane++) {
      const int cell = space_face(space, b, lane)->cell[MINUS];
      if (entering[lane] > cell_entry(space, by_batch, 1, cell, 0))
        set_cell_entry(space, by_batch, 1, cell, 0, entering[lane]);
    }
  }
  const double factor = stiffening(&state->physics);
  for (int b = 0; b < space->batches; b++) {
    Vec damping = vec_of(0);
    for (int node = 0; sponge->rate && node < space->nodes; node++)
      damping = vec_max(damping, sponge->rate[(size_t)b * space->nodes + node]);
    by_batch[b] = factor * by_batch[b] + SPONGE_SHARE * damping;
  }
}
