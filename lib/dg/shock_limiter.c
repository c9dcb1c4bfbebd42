/* Cockburn and Shu's slope limiter, in characteristic variables, behind two guards that keep it
 * off smooth flow. A cell is looked at only if the solution jumps at one of its faces by a fair
 * share of what it varies inside, as it does not in a resolved layer. And its slopes may pass the
 * neighbours' means by as much as a curvature that both neighbours confirm, as they do at a smooth
 * extremum. */
#include "dg/limiter.h"

/* The least jump, and the least overshoot, that count. Both are relative to the density and the
 * energy there or, for a scalar law, to the amplitude of its data. */
static const double LEAST_JUMP = 2e-3, LEAST_OVERSHOOT = 5e-4;

/* The least jump as a share of the variation in the cell. In smooth flow that share falls like h^q;
 * beside a discontinuity it does not fall at all. */
static const double LEAST_JUMP_SHARE = 0.05;

/* On a parabola, a slope passes the neighbours' means only where it is below half the second
 * difference. The margin is for curvature that varies. */
static const double CURVATURE_ALLOWANCE = 0.75;

/* The share of a cell's curvature that both neighbours must show. */
static const double LEAST_CONFIRMED = 0.25;

typedef struct {
  const Limiter *limiter;
  Vec *u, *traces;
} ShockSweep;

/* How far two values of a watched field lie apart, relative to its size. */
POINTWISE Vec relative_gap(Spec spec, const State *state, Vec a, Vec b) {
  return vec_ratio(vec_abs(a - b), spec.equations->gas ? vec_max(vec_abs(a), vec_abs(b))
                                                       : vec_of(state->ledger.amplitude));
}

/* The watched fields are the first and, where it is the energy, the last. */
POINTWISE int watched_field(Spec spec, int k) { return k == 0 ? 0 : spec.fields - 1; }

KERNEL void find_jumps(Spec spec, const ShockSweep *sweep, int batch) {
  const State *state = sweep->limiter->state;
  Vec jump = vec_of(0);
  UNROLLED (k, 1 + spec.equations->energy) {
    const int field = watched_field(spec, k);
    Vec trace[2][MAX_N];
    UNROLLED (role, 2)
      routes_foresee(&state->space->face_from[role], batch + 2 * FORESIGHT,
                     &sweep->traces[field * spec.points], spec.fields * spec.points, spec.points);
    UNROLLED (role, 2)
      routes_pull(&state->space->face_from[role], batch,
                  (Cargo){&sweep->traces[field * spec.points], spec.fields * spec.points,
                          .values = 1, .points = spec.points},
                  trace[role]);
    UNROLLED (i, spec.points)
      jump = vec_max(jump, relative_gap(spec, state, trace[MINUS][i], trace[PLUS][i]));
  }
  sweep->limiter->steep[batch] = vec_where(vec_less(vec_of(LEAST_JUMP), jump), jump);
}
SWEEP_BY_EQUATIONS(find_jumps)

/* The slope along ξ_d is the coefficient of ξ_d: what it adds to the mean at the side. */
KERNEL void find_moments(Spec spec, const ShockSweep *sweep, int batch) {
  const Space *space = sweep->limiter->state->space;
  const Vec *u = &sweep->u[nodal_offset(spec, batch)];
  Vec *moments = &sweep->limiter->moments[(size_t)batch * (1 + spec.dim) * spec.fields];
  store_fields(spec, moments, 1, 0, cell_means(spec, space, batch, u));
  const double normalise = 3.0 / (2 * spec.dim); /* 1 / ∫ξ² */
  UNROLLED (d, spec.dim) {
    Fields slope = {0};
    for (int line = 0; line < spec.points; line++)
      UNROLLED (i, spec.n) {
        const int node = line_node(spec, d, line, i);
        const double weight = normalise * space->weight[node] * space->basis.rule.node[i];
        UNROLLED (f, spec.fields) slope.f[f] += weight * u[f * spec.nodes + node];
      }
    store_fields(spec, &moments[(1 + d) * spec.fields], 1, 0, slope);
  }
}
SWEEP_BY_EQUATIONS(find_moments)

/* A cell between its two neighbours in one direction. All are changes along that direction. */
typedef enum {
  SLOPE,
  RISE_FROM_LOW_SIDE, /* from the side's mean to the cell's */
  RISE_TO_HIGH_SIDE,
  STEP_FROM_LOW, /* from the neighbour's mean to the cell's */
  STEP_TO_HIGH,
  SLOPE_OF_LOW,
  SLOPE_OF_HIGH,
  CHANGE_COUNT
} Change;

typedef struct {
  Fields of[CHANGE_COUNT];
  Mask lacks[2]; /* by end: there is no neighbour */
} Stencil;

static void gather_neighbour(const Limiter *limiter, int batch, int lane, int side,
                             const Fields *mean, Stencil *stencil) {
  const Mesh *mesh = limiter->state->mesh;
  const int fields = limiter->state->physics.fields, width = (1 + mesh->dim) * fields;
  const int cell = space_cell(limiter->state->space, batch, lane), end = side % 2;
  const Neighbours across = mesh_across(mesh, cell, side);
  if (across.count == 0) stencil->lacks[end][lane] = -1;
  for (int k = 0; k < across.count; k++) {
    const int other = across.cell[k], its_side = across.side[k];
    const double share = 1.0 / across.count;
    const double narrowness = ldexp(1, mesh_leaf(mesh, other).level - mesh_leaf(mesh, cell).level);
    for (int f = 0; f < fields; f++) {
      const double step = cell_entry(limiter->moments, width, other, f) - mean->f[f][lane];
      const double slope =
          cell_entry(limiter->moments, width, other, (1 + its_side / 2) * fields + f);
      stencil->of[STEP_FROM_LOW + end].f[f][lane] += share * (end ? step : -step);
      stencil->of[SLOPE_OF_LOW + end].f[f][lane] +=
          share * narrowness * (its_side % 2 == end ? -slope : slope);
    }
  }
}

static Stencil stencil_along(const ShockSweep *sweep, int batch, int d, Mask troubled,
                             const Fields *mean) {
  const State *state = sweep->limiter->state;
  const Space *space = state->space;
  const int fields = state->physics.fields;
  Stencil stencil = {0};
  for (int f = 0; f < fields; f++) {
    stencil.of[SLOPE].f[f] =
        sweep->limiter->moments[((size_t)batch * (1 + space->dim) + 1 + d) * fields + f];
    for (int end = 0; end < 2; end++) {
      const size_t block = (size_t)batch * space->sides + 2 * d + end;
      const Vec *trace = &sweep->traces[(block * fields + f) * space->points];
      Vec side_mean = space->dim == 1 ? trace[0] : vec_of(0);
      for (int i = 0; space->dim == 2 && i < space->points; i++)
        side_mean += 0.5 * space->basis.rule.weight[i] * trace[i];
      stencil.of[RISE_FROM_LOW_SIDE + end].f[f] =
          end ? side_mean - mean->f[f] : mean->f[f] - side_mean;
    }
  }
  for (int lane = 0; lane < LANES; lane++)
    for (int end = 0; end < 2 && troubled[lane]; end++)
      gather_neighbour(sweep->limiter, batch, lane, 2 * d + end, mean, &stencil);
  return stencil;
}

/* Limits the slope of one wave, and returns by how much its side values overshoot. At a boundary
 * the one neighbour stands for both. The neighbours' slopes only confirm the curvature of the
 * means: a bound that followed them would answer them threefold, and magnify rounding in each
 * stage. */
static Vec limit_wave(Stencil *stencil, int wave) {
  Vec change[CHANGE_COUNT];
  for (Change k = 0; k < CHANGE_COUNT; k++) change[k] = stencil->of[k].f[wave];
  const Vec low = vec_select(stencil->lacks[0], change[STEP_TO_HIGH], change[STEP_FROM_LOW]);
  const Vec high = vec_select(stencil->lacks[1], low, change[STEP_TO_HIGH]);
  const Vec curvature = high - low, monotone = vec_minmod(low, high);
  const Vec confirmed = vec_minmod(curvature, vec_minmod(2 * low - 4 * change[SLOPE_OF_LOW],
                                                         4 * change[SLOPE_OF_HIGH] - 2 * high));
  const Vec allowance =
      vec_where(vec_less(LEAST_CONFIRMED * vec_abs(curvature), vec_abs(confirmed)),
                CURVATURE_ALLOWANCE * vec_abs(curvature));
  const Vec least = vec_min(monotone, -allowance), most = vec_max(monotone, allowance);
  stencil->of[SLOPE].f[wave] = vec_clamp(change[SLOPE], least, most);
  const Vec from_low = change[RISE_FROM_LOW_SIDE], to_high = change[RISE_TO_HIGH_SIDE];
  return vec_max(vec_max(from_low, to_high) - most, least - vec_min(from_low, to_high));
}

/* Gives the limited slope along ξ_d, and returns the lanes that overshoot. */
static Mask limit_along(const ShockSweep *sweep, int batch, int d, Mask troubled,
                        const Fields *mean, Fields *slope) {
  const State *state = sweep->limiter->state;
  const Physics *physics = &state->physics;
  const Equations *equations = physics->equations;
  const Vec *normal = state->space->batch[batch].geometry->normal[d];
  const Vec length = vec_sqrt(dot(MAX_DIM, normal, normal));
  const Direction n = {{normal[0] / length, normal[1] / length}};

  Stencil stencil = stencil_along(sweep, batch, d, troubled, mean);
  if (equations->gas)
    equations->to_waves(physics, physics->dim, *mean, n, stencil.of, CHANGE_COUNT);
  Vec overshoot = vec_of(0);
  for (int wave = 0; wave < physics->fields; wave++)
    overshoot = vec_max(overshoot, limit_wave(&stencil, wave));
  *slope = equations->gas
               ? equations->from_waves(physics, physics->dim, *mean, stencil.of[SLOPE], n)
               : stencil.of[SLOPE];
  const Vec scale = equations->gas ? mean->f[DENSITY] : vec_of(state->ledger.amplitude);
  return troubled & vec_less(LEAST_OVERSHOOT * scale, overshoot);
}

/* Puts mean + Σ slope_d (ξ_d - its mean over the cell) into the marked lanes. */
static void make_linear(const State *state, int batch, Mask lanes, const Fields *mean,
                        const Fields *slope, Vec *u) {
  const Space *space = state->space;
  const Spec coordinates = spec_of(NULL, space->dim, space->basis.n, space->dim);
  Vec xi[MAX_DIM * MAX_NODES];
  for (int d = 0; d < space->dim; d++)
    for (int node = 0; node < space->nodes; node++)
      xi[d * space->nodes + node] = vec_of(rule_point(&space->basis.rule, space->dim, node).x[d]);
  const Fields centroid =
      space->batch[batch].stride ? cell_means(coordinates, space, batch, xi) : (Fields){0};
  for (int f = 0; f < state->physics.fields; f++)
    for (int node = 0; node < space->nodes; node++) {
      Vec rise = vec_of(0);
      for (int d = 0; d < space->dim; d++)
        rise += slope[d].f[f] * (xi[d * space->nodes + node] - centroid.f[d]);
      Vec *value = &u[f * space->nodes + node];
      *value = vec_select(lanes, mean->f[f] + rise, *value);
    }
}

static void limit_batch(const ShockSweep *sweep, int batch, Mask troubled) {
  const State *state = sweep->limiter->state;
  const int dim = state->space->dim, fields = state->physics.fields;
  Fields mean = {0}, slope[MAX_DIM];
  for (int f = 0; f < fields; f++)
    mean.f[f] = sweep->limiter->moments[(size_t)batch * (1 + dim) * fields + f];
  Mask overshoots = {0};
  for (int d = 0; d < dim; d++)
    overshoots |= limit_along(sweep, batch, d, troubled, &mean, &slope[d]);
  if (!mask_any(overshoots)) return;
  make_linear(state, batch, overshoots, &mean, slope,
              &sweep->u[(size_t)batch * state_cell_width(state)]);
  retrace_batch(state, batch, sweep->u, sweep->traces);
}

/* Over the nodes of each cell. */
static Vec variation(const ShockSweep *sweep, int batch) {
  const State *state = sweep->limiter->state;
  const Spec spec = state_spec(state);
  Vec largest = vec_of(0);
  for (int k = 0; k < 1 + spec.equations->energy; k++) {
    const Vec *u = &sweep->u[nodal_offset(spec, batch) + watched_field(spec, k) * spec.nodes];
    Vec least = u[0], most = u[0];
    for (int node = 1; node < spec.nodes; node++) {
      least = vec_min(least, u[node]);
      most = vec_max(most, u[node]);
    }
    largest = vec_max(largest, relative_gap(spec, state, least, most));
  }
  return largest;
}

static void limit_troubled(const void *arguments, int begin, int end) {
  const ShockSweep *sweep = arguments;
  const Space *space = sweep->limiter->state->space;
  for (int batch = begin; batch < end; batch++) {
    Vec jump = vec_of(0);
    for (int side = 0; side < space->sides; side++)
      jump = vec_max(jump, routes_pull_number(&space->side_from_face, batch * space->sides + side,
                                              sweep->limiter->steep));
    if (!mask_any(vec_positive(jump))) continue;
    const Mask troubled = vec_less(LEAST_JUMP_SHARE * variation(sweep, batch), jump);
    if (mask_any(troubled)) limit_batch(sweep, batch, troubled);
  }
}

void limit_shocks(const Limiter *limiter, Vec *u, Vec *traces) {
  if (!limiter->shocks) return;
  const State *state = limiter->state;
  const Space *space = state->space;
  const ShockSweep sweep = {limiter, u, traces};
  find_jumps_sweep(state, &sweep, space->inner_face_batches);
  if (!(reduce_max(limiter->steep, space->inner_face_batches, 1) > 0)) return;
  find_moments_sweep(state, &sweep, space->batches);
  parallel_sweep(limit_troubled, &sweep, space->batches, state_cell_width(state));
}
