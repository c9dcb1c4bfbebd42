#include "steady/smearing.h"

#include "equations/numerical_flux.h"

enum { SWEEP_SIZE = 8 }; /* about the Vecs that a sweep handles for a batch */

bool smearing_create(Smearing *smearing, const Scheme *scheme, Pool *pool, Error *error) {
  const Space *space = scheme->state->space;
  const size_t fields = scheme->state->physics.fields;
  *smearing = (Smearing){
      scheme,
      .on_sides = POOL_TAKE(pool, Vec, fields * space->batches_with_ghosts * space->sides),
      .on_faces = POOL_TAKE(pool, Vec, fields * space->face_batches),
      .speed = POOL_TAKE(pool, Vec, space->batches),
      .conductance = POOL_TAKE(pool, Vec, space->face_batches),
      .rate = POOL_TAKE(pool, Vec, space->batches)};
  return pool_check(pool, error);
}

typedef struct {
  const Smearing *smearing;
  const State *state;
  const Vec *u;
  Vec *on_sides, *on_faces; /* the smearing's */
  double factor;
} SmearSweep;

static SmearSweep sweep_of(const Smearing *smearing, const Vec *u) {
  return (SmearSweep){smearing,           smearing->scheme->state, u,
                      smearing->on_sides, smearing->on_faces,      .factor = 0};
}

static void sweep_cells(Sweep *on_cells, const SmearSweep *sweep) {
  PARALLEL(sweep->state->space->batches, (Task){on_cells, sweep, SWEEP_SIZE});
}

/* From `width` values on each side. */
static void sweep_faces(Sweep *on_faces, const SmearSweep *sweep, int width) {
  const Space *space = sweep->state->space;
  ghosts_sweep_faces(space->ghosts, sweep->on_sides, width, (Task){on_faces, sweep, SWEEP_SIZE},
                     space->shared_face_batches, space->face_batches);
}

/* There is a copy of the gather for each number of fields. */
static Fields gather_fields(Spec spec, const GatherPlan *plan, int target, const Vec *from) {
  Vec room[WIDEST_BLOCK];
  Fields u = {0};
  UNROLLED (less, MAX_FIELDS) {
    if (spec.fields != less + 1) continue;
    const Blocks blocks = {from, less + 1, less + 1, .points = 1, .vectors = vectors_of(spec)};
    const Vec *values = gather(plan, target, blocks, room);
    UNROLLED (f, less + 1) u.f[f] = values[f];
  }
  return u;
}

static void take_means(const void *arguments, int begin, int end) {
  const SmearSweep *sweep = arguments;
  const Space *space = sweep->state->space;
  const Spec spec = state_spec(sweep->state);
  for (int b = begin; b < end; b++) {
    const Fields mean = cell_means(spec, space, b, &sweep->u[nodal_offset(spec, b)]);
    for (size_t side = (size_t)b * space->sides; side < (size_t)(b + 1) * space->sides; side++)
      store_fields(spec, &sweep->on_sides[side * spec.fields], 1, 0, mean);
  }
}

static const FaceGeometry *middle_of(const Space *space, int batch) {
  return face_geometry(&space->face_batch[batch], space->points / 2);
}

static Speeds speeds_across(const State *state, int batch, Fields u) {
  const Physics *physics = &state->physics;
  return physics->equations->speeds(
      physics, physics->dim, u, direction_of(physics->dim, middle_of(state->space, batch)->normal));
}

/* Beyond a boundary lies its data where all waves enter, so that a shock can leave it; and
 * elsewhere the inner state. */
static void means_beside(const SmearSweep *sweep, int batch, Fields mean[2]) {
  const Space *space = sweep->state->space;
  const Boundaries *boundaries = &sweep->smearing->scheme->boundaries;
  const Spec spec = state_spec(sweep->state);
  mean[MINUS] = gather_fields(spec, &space->face_from[MINUS], batch, sweep->on_sides);
  mean[PLUS] = batch < space->inner_face_batches
                   ? gather_fields(spec, &space->face_from[PLUS], batch, sweep->on_sides)
                   : mean[MINUS];
  if (batch < space->inner_face_batches ||
      boundary_is_wall(batch_condition(boundaries, batch)->keys))
    return;
  const Fields data = batch_boundary_points(boundaries, batch)[space->points / 2].data.u;
  const Mask enters = vec_positive(-speeds_across(sweep->state, batch, data).fastest);
  for (int f = 0; f < spec.fields; f++)
    mean[PLUS].f[f] = vec_select(enters, data.f[f], mean[PLUS].f[f]);
}

/* From 0 well below the speed of sound to 1 at it. */
static Vec nearness_to_sound(const Physics *physics, Fields u, Speeds waves) {
  const Ramp in_squared_mach = {0.5, 1};
  if (!physics->equations->motion) return vec_of(1);
  const Direction velocity = physics->equations->motion(physics, physics->dim, u);
  const Vec sound = 0.5 * (waves.fastest - waves.slowest);
  return ramp_at(in_squared_mach, dot(physics->dim, velocity.x, velocity.x) / (sound * sound));
}

/* A shock is as wide as the viscosity over the jump in its waves' speed. */
static void find_shocks(const void *arguments, int begin, int end) {
  const SmearSweep *sweep = arguments;
  const Physics *physics = &sweep->state->physics;
  const double width = sweep->smearing->width, smooth = 0.002, most = 0.3;
  for (int b = begin; b < end; b++) {
    Fields mean[2];
    means_beside(sweep, b, mean);
    const Speeds left = speeds_across(sweep->state, b, mean[MINUS]),
                 right = speeds_across(sweep->state, b, mean[PLUS]);
    const Vec closing = vec_max(left.slowest - right.slowest, left.fastest - right.fastest);
    const Vec fastest = largest_speed(fan_between(left, right));
    const Vec jump =
        vec_clamp(fmax(width, 1) * (closing - smooth * fastest), vec_of(0), most * fastest);
    sweep->on_faces[b] = width * jump *
                         vec_max(nearness_to_sound(physics, mean[MINUS], left),
                                 nearness_to_sound(physics, mean[PLUS], right));
  }
}

static void put_on_sides(const SmearSweep *sweep, int batch, Vec value) {
  const int sides = sweep->state->space->sides;
  for (int side = 0; side < sides; side++) sweep->on_sides[(size_t)batch * sides + side] = value;
}

static Vec largest_around(const SmearSweep *sweep, int batch) {
  Vec largest;
  largest_on_sides(sweep->state->space, batch, sweep->on_faces, 1, &largest);
  return largest;
}

/* Half of the last fit stays, or a wide shock would get a small viscosity and a narrow one a large,
 * by turns. `factor` is the change of the width. */
static void fit_cells(const void *arguments, int begin, int end) {
  const SmearSweep *sweep = arguments;
  for (int b = begin; b < end; b++) {
    Vec *speed = &sweep->smearing->speed[b];
    *speed = sweep->factor > 0 ? 0.5 * (largest_around(sweep, b) + sweep->factor * *speed)
                               : largest_around(sweep, b);
    put_on_sides(sweep, b, *speed);
  }
}

static void spread_to_faces(const void *arguments, int begin, int end) {
  const SmearSweep *sweep = arguments;
  const Space *space = sweep->state->space;
  for (int b = begin; b < end; b++) {
    sweep->on_faces[b] = gather_number(&space->face_from[MINUS], b, sweep->on_sides);
    if (b < space->inner_face_batches)
      sweep->on_faces[b] =
          vec_max(sweep->on_faces[b], gather_number(&space->face_from[PLUS], b, sweep->on_sides));
    sweep->smearing->conductance[b] =
        ldexp(1, space->dim - 1) * middle_of(space, b)->area * sweep->on_faces[b];
  }
}

/* `factor` is the decay from cell to cell. */
static void spread_to_cells(const void *arguments, int begin, int end) {
  const SmearSweep *sweep = arguments;
  for (int b = begin; b < end; b++)
    put_on_sides(sweep, b,
                 vec_max(sweep->on_sides[(size_t)b * sweep->state->space->sides],
                         sweep->factor * largest_around(sweep, b)));
}

static void find_rates(const void *arguments, int begin, int end) {
  const SmearSweep *sweep = arguments;
  const Space *space = sweep->state->space;
  for (int b = begin; b < end; b++) {
    Vec sum = vec_of(0);
    for (int side = b * space->sides; side < (b + 1) * space->sides; side++)
      sum += gather_number(&space->side_from_face, side, sweep->smearing->conductance);
    sweep->smearing->rate[b] = sum / space_cell_sizes(space, b);
  }
}

void smearing_follow(Smearing *smearing, double width) {
  SmearSweep sweep = sweep_of(smearing, smearing->scheme->state->u);
  sweep.factor = smearing->width > 0 ? pow(width / smearing->width, 2) : 0;
  smearing->width = width;
  smearing->acts = false;
  if (width == 0) return;
  sweep_cells(take_means, &sweep);
  sweep_faces(find_shocks, &sweep, sweep.state->physics.fields);
  sweep_cells(fit_cells, &sweep);
  const Space *space = sweep.state->space;
  smearing->acts = reduce_max(space_ranks(space), smearing->speed, space->batches, 1) > 0;
  if (!smearing->acts) return;
  sweep_faces(spread_to_faces, &sweep, 1);
  sweep.factor = exp(-1 / width);
  for (int cells = 0; cells < 3 * width; cells++) {
    sweep_cells(spread_to_cells, &sweep);
    sweep_faces(spread_to_faces, &sweep, 1);
  }
  sweep_cells(find_rates, &sweep);
}

/* The sum of the two means is the same from either side. */
static void conduct(const void *arguments, int begin, int end) {
  const SmearSweep *sweep = arguments;
  const int fields = sweep->state->physics.fields;
  for (int b = begin; b < end; b++) {
    const Vec conductance = sweep->smearing->conductance[b];
    Fields mean[2] = {0};
    if (mask_any(vec_positive(conductance))) means_beside(sweep, b, mean);
    for (int f = 0; f < fields; f++)
      sweep->on_faces[(size_t)b * fields + f] = conductance * (mean[MINUS].f[f] + mean[PLUS].f[f]);
  }
}

static void prepare_term(const void *smearing, const Vec *u) {
  const SmearSweep sweep = sweep_of(smearing, u);
  sweep_cells(take_means, &sweep);
  sweep_faces(conduct, &sweep, sweep.state->physics.fields);
}

static void add_term(const void *context, const Vec *u, int batch, Vec *rates) {
  const Smearing *smearing = context;
  const Vec rate = smearing->rate[batch];
  if (!mask_any(vec_positive(rate))) return;
  const Space *space = smearing->scheme->state->space;
  const Spec spec = state_spec(smearing->scheme->state);
  Fields sum = {0};
  for (int side = batch * space->sides; side < (batch + 1) * space->sides; side++) {
    const Fields own = gather_fields(spec, &space->side_from_face, side, smearing->on_faces);
    for (int f = 0; f < spec.fields; f++) sum.f[f] += own.f[f];
  }
  const Vec per_size = 1 / space_cell_sizes(space, batch), *own = &u[nodal_offset(spec, batch)],
            *mean = &smearing->on_sides[(size_t)batch * space->sides * spec.fields];
  for (int f = 0, k = 0; f < spec.fields; f++)
    for (int node = 0; node < spec.nodes; node++, k++)
      rates[k] += per_size * sum.f[f] - rate * (mean[f] + own[k]);
}

ExtraTerm smearing_term(const Smearing *smearing) {
  return smearing->acts ? (ExtraTerm){prepare_term, add_term, smearing} : (ExtraTerm){0};
}

double smearing_share(const Smearing *smearing, const Vec *step) {
  const Space *space = smearing->scheme->state->space;
  Vec share = vec_of(0);
  for (int b = 0; b < space->batches && smearing->acts; b++)
    share = vec_max(share, smearing->rate[b] * step[b]);
  return reduce_max(space_ranks(space), &share, 1, 1);
}
