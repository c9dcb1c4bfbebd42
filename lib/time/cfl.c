#include "time/cfl.h"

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

/* What flows in may be faster than all that is inside. */
static double boundary_crossing_rate(const CflCheck *check) {
  const Boundaries *boundaries = &check->scheme->boundaries;
  const Space *space = boundaries->state->space;
  Vec rate = vec_of(0);
  for (int b = space->inner_face_batches; b < space->face_batches; b++) {
    if (boundary_is_wall(batch_condition(boundaries, b)->keys)) continue;
    const FaceBatch *faces = &space->face_batch[b];
    for (int i = 0; i < space->points; i++) {
      const FaceGeometry *geometry = face_geometry(faces, i);
      const Speeds speeds = entering_speeds(check, batch_boundary_points(boundaries, b)[i].data.u,
                                            direction_of(space->dim, geometry->normal));
      rate = vec_max(rate, largest_speed(speeds) * geometry->inverse_width);
    }
  }
  return lanes_max(rate);
}

double diffusion_rate(const Scheme *scheme, Arena arena, const Vec *u) {
  const State *state = scheme->state;
  const Spec spec = state_spec(state);
  Vec *diffused = arena_take(&arena, state_nodal_size(state));
  viscous_prepare(scheme, diffused,
                  diffused_task(&(DiffusedSweep){
                      .state = state, .list = &scheme->set.cells, .u = u, .diffused = diffused}));
  Vec rate = vec_of(0);
  for (int item = 0; item < scheme->set.cells.count; item++) {
    const int batch = scheme->set.cells.batch[item];
    Fields lightest = load_fields(spec, &u[nodal_offset(spec, batch)], spec.nodes, 0);
    for (int node = 1; node < spec.nodes; node++)
      lightest.f[0] = vec_min(lightest.f[0], u[nodal_offset(spec, batch) + node]);
    rate = vec_max(rate, viscous_rates(&scheme->set, batch, lightest));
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
double crossing_rate(const CflCheck *check) {
  return fmax(reduce_max(NULL, check->crossing_rate, check->scheme->state->space->batches, 1),
              boundary_crossing_rate(check)) *
             stiffening(&check->scheme->state->physics) +
         check->scheme->source.sponge.largest / 4;
}
