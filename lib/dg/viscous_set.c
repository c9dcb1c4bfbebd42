#include "dg/viscous_set.h"

#include <float.h>
#include <string.h>

#include "equations/diffusive_flux.h"

/* Of the solution: 1 MiB, and a step has some twenty arrays of that size. */
enum { CACHED_VECS = (1 << 20) / sizeof(Vec) };

bool viscous_set_create(ViscousSet *set, const State *state, Pool *pool, Error *error) {
  const Space *space = state->space;
  *set = (ViscousSet){.state = state,
                      .cells.batch = POOL_TAKE(pool, int, space->batches),
                      .faces.batch = POOL_TAKE(pool, int, space->face_batches),
                      .items_before = POOL_TAKE(pool, int, space->batches + 1),
                      .touched = POOL_TAKE(pool, LaneSet, space->batches),
                      .by_side =
                          POOL_TAKE(pool, Vec, (size_t)space->batches_with_ghosts * space->sides)};
  for (int p = 0; p < state->physics.process_count; p++) {
    set->model[p] = POOL_TAKE(pool, Vec, space->batches);
    set->penalty[p] = POOL_TAKE(pool, Vec, space->face_batches);
    set->stiffness[p] = POOL_TAKE(pool, Vec, space->batches);
    set->unit_stiffness[p] = POOL_RESERVE(pool, Vec, space->batches);
  }
  if (state->physics.diffusion_varies) {
    set->factor = POOL_TAKE(pool, Vec, (size_t)space->batches * space->nodes);
    set->largest_factor = POOL_TAKE(pool, Vec, space->batches);
    set->change = POOL_TAKE(pool, Vec, space->batches);
  }
  if (!pool_check(pool, error) || !ghosts_create_part(&set->ghosts, space->ghosts, pool, error))
    return false;
  /* No model is like this, so the first selection is carried out. */
  if (space->batches > 0) set->model[0][0] = vec_of(-1);
  return true;
}

typedef struct {
  const ViscousSet *set;
  int process;
  const BatchList *cells, *faces; /* NULL for all */
} SetSweep;

/* About the Vecs that each of these sweeps handles for a batch. */
enum { SWEEP_SIZE = 4 };

static void spread_model(const void *arguments, int begin, int end) {
  const SetSweep *sweep = arguments;
  const ViscousSet *set = sweep->set;
  const int sides = set->state->space->sides;
  const bool everywhere = set->state->settings->scheme.penalty == PENALTY_EVERYWHERE &&
                          set->state->settings->scheme.diffusion == DIFFUSION_IP;
  for (int item = begin; item < end; item++) {
    const int b = listed_batch(sweep->cells, item);
    Vec share = everywhere ? vec_of(1) : set->model[sweep->process][b];
    if (set->factor) share *= set->largest_factor[b];
    for (int side = 0; side < sides; side++) set->by_side[b * sides + side] = share;
  }
}

static void find_penalties(const void *arguments, int begin, int end) {
  const SetSweep *sweep = arguments;
  const ViscousSet *set = sweep->set;
  const int process = sweep->process;
  const State *state = set->state;
  const Space *space = state->space;
  const double full = penalty_constant(space->basis.n) *
                      process_normal_coefficient(&state->physics.process[process]);
  for (int item = begin; item < end; item++) {
    const int b = listed_batch(sweep->faces, item);
    Vec model[2] = {0};
    for (int role = MINUS; role <= (b < space->inner_face_batches ? PLUS : MINUS); role++)
      model[role] = gather_number(&space->face_from[role], b, set->by_side);
    set->penalty[process][b] = full * vec_max(model[MINUS], model[PLUS]);
  }
}

static void find_stiffness(const void *arguments, int begin, int end) {
  const SetSweep *sweep = arguments;
  const Space *space = sweep->set->state->space;
  const Vec *penalty = sweep->set->penalty[sweep->process];
  for (int item = begin; item < end; item++) {
    const int b = listed_batch(sweep->cells, item);
    Vec largest = vec_of(0);
    for (int side = b * space->sides; side < (b + 1) * space->sides; side++)
      largest = vec_max(largest, gather_number(&space->side_from_face, side, penalty));
    sweep->set->stiffness[sweep->process][b] =
        largest * sweep->set->unit_stiffness[sweep->process][b];
  }
}

static void follow_model(SetSweep sweep) {
  const Space *space = sweep.set->state->space;
  PARALLEL(listed_count(sweep.cells, space), (Task){spread_model, &sweep, SWEEP_SIZE});
  sweep_listed_faces(space, space->ghosts, sweep.faces, sweep.set->by_side, 1,
                     (Task){find_penalties, &sweep, SWEEP_SIZE});
  PARALLEL(listed_count(sweep.cells, space), (Task){find_stiffness, &sweep, SWEEP_SIZE});
}

static bool face_is_viscous(const void *context, int face) {
  const ViscousSet *set = context;
  double penalty = 0;
  for (int p = 0; p < set->state->physics.process_count; p++)
    penalty += face_entry(set->state->space, set->penalty[p], 1, face, 0);
  return penalty > 0;
}

static void list_batches(ViscousSet *set) {
  const Space *space = set->state->space;
  const int last = set->state->physics.process_count - 1;
  set->cells.count = set->faces.count = 0;
  for (int b = 0; b < space->face_batches; b++)
    if (mask_any(vec_positive(set->penalty[0][b] + set->penalty[last][b])))
      set->faces.batch[set->faces.count++] = b;
  for (int b = 0; b < space->batches; b++) {
    set->touched[b] = mask_lanes(vec_positive(set->stiffness[0][b] + set->stiffness[last][b]));
    if (set->touched[b]) set->cells.batch[set->cells.count++] = b;
    set->items_before[b + 1] = set->cells.count;
  }
  set->anywhere = ranks_any(space_ranks(space), set->cells.count > 0);
}

bool viscous_set_is_for(const ViscousSet *set, Vec *const model[MAX_PROCESSES]) {
  const Space *space = set->state->space;
  bool differs = false;
  for (int p = 0; p < set->state->physics.process_count && !differs; p++)
    differs = memcmp((const char *)set->model[p], (const char *)model[p],
                     space->batches * sizeof(Vec)) != 0;
  return !ranks_any(space_ranks(space), differs);
}

void viscous_set_select(ViscousSet *set, Vec *const model[MAX_PROCESSES]) {
  for (int b = 0; set->factor && b < set->state->space->batches; b++)
    set->largest_factor[b] = vec_of(1);
  for (int p = 0; p < set->state->physics.process_count; p++) {
    memcpy(set->model[p], model[p], set->state->space->batches * sizeof(Vec));
    if (set->state->physics.process[p].coefficient != 0)
      follow_model((SetSweep){set, .process = p});
  }
  list_batches(set);
  set->exceeds_cache = (size_t)set->cells.count * state_cell_width(set->state) > CACHED_VECS;
  ghosts_select(set->ghosts, set->state->space->ghosts, face_is_viscous, set);
}

typedef struct {
  const ViscousSet *set;
  const Vec *diffused;
} FactorSweep;

/* The factor is kept positive and finite, so that the set stays what it is in any state. */
static void find_factors(const void *arguments, int begin, int end) {
  const FactorSweep *sweep = arguments;
  const ViscousSet *set = sweep->set;
  const Physics *physics = &set->state->physics;
  const Spec spec = state_spec(set->state);
  for (int item = begin; item < end; item++) {
    const int batch = set->cells.batch[item];
    Vec *factor = &set->factor[(size_t)batch * spec.nodes], largest = vec_of(0), change = vec_of(0);
    for (int node = 0; node < spec.nodes; node++) {
      const Fields p =
          load_fields(spec, &sweep->diffused[nodal_offset(spec, batch)], spec.nodes, node);
      const Vec now =
          vec_min(vec_max(spec.equations->diffusion_factor(physics, spec.dim, p), vec_of(FLT_MIN)),
                  vec_of(FLT_MAX));
      change = vec_max(change, vec_abs(now - factor[node]));
      largest = vec_max(largest, now);
      factor[node] = now;
    }
    set->largest_factor[batch] = largest;
    set->change[item] = vec_where(lanes_mask(set->touched[batch]), change / largest);
  }
}

double viscous_set_weigh(const ViscousSet *set, const Vec *diffused) {
  const State *state = set->state;
  if (!set->factor || !set->anywhere) return 0;
  PARALLEL(set->cells.count,
           (Task){find_factors, &(FactorSweep){set, diffused}, state_cell_width(state)});
  for (int p = 0; p < state->physics.process_count; p++)
    if (state->physics.process[p].coefficient != 0)
      follow_model((SetSweep){set, p, &set->cells, &set->faces});
  return reduce_max(space_ranks(state->space), set->change, set->cells.count, 1);
}
