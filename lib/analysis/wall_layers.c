#include "analysis/wall_layers.h"

#include "dg/data.h"
#include "mesh/map.h"
#include "state/state.h"

/* Of a variable's magnitude: a smaller departure is no flow, but the scheme's noise. */
static const double LEAST_DEPARTURE = 1e-6;

/* Of ρ|v|²: friction alone may bring so much heat. That is unbounded in the corner of a moving
 * wall, and elsewhere its layer is as well resolved as the velocity's. */
static const double FRICTIONAL_HEAT = 2;

/* The diffused variables in the domain. */
typedef struct {
  double size;
  double mean[MAX_FIELDS], mean_square[MAX_FIELDS];
  Range range[MAX_FIELDS];
} Outside;

static Outside measure_outside(const State *state) {
  const Space *space = state->space;
  const Spec spec = state_spec(state);
  Sum size = {0}, sum[2][MAX_FIELDS] = {0};
  double extreme[MAX_FIELDS][2];
  for (int f = 0; f < MAX_FIELDS; f++) extreme[f][0] = extreme[f][1] = -HUGE_VAL;
  for (int b = 0; b < space->batches; b++) {
    Metrics metrics;
    space_metrics(space, b, &metrics);
    for (int node = 0; node < spec.nodes; node++) {
      const Vec weight = vec_where(space_real_lanes(space, b),
                                   space->weight[node] * metrics_at(&metrics, node)->jacobian);
      const Fields p = spec.equations->diffused(
          &state->physics, spec.dim,
          load_fields(spec, &state->u[nodal_offset(spec, b)], spec.nodes, node));
      sum_add(&size, b, weight);
      for (int f = 0; f < spec.fields; f++) {
        sum_add(&sum[0][f], b, weight * p.f[f]);
        sum_add(&sum[1][f], b, weight * p.f[f] * p.f[f]);
        extreme[f][0] = fmax(extreme[f][0], lanes_max(-p.f[f]));
        extreme[f][1] = fmax(extreme[f][1], lanes_max(p.f[f]));
      }
    }
  }
  Outside outside;
  sums_total(space_ranks(space), &size, 1, &outside.size);
  sums_total(space_ranks(space), sum[0], MAX_FIELDS, outside.mean);
  sums_total(space_ranks(space), sum[1], MAX_FIELDS, outside.mean_square);
  ranks_max(space_ranks(space), extreme[0], 2 * MAX_FIELDS);
  for (int f = 0; f < MAX_FIELDS; f++) {
    outside.mean[f] /= outside.size;
    outside.mean_square[f] /= outside.size;
    outside.range[f] = (Range){-extreme[f][0], extreme[f][1]};
  }
  return outside;
}

/* Integrals over the wall. The squared speed is the domain's mean, relative to the wall. */
enum {
  AREA,
  HEIGHT,
  DIFFUSIVITY,
  SQUARED_SPEED,
  GAP = SQUARED_SPEED + MAX_DIM,
  DEPARTURE = GAP + MAX_PROCESSES,
  INTEGRALS = DEPARTURE + MAX_PROCESSES
};

static void add_process(const Scheme *scheme, const Outside *outside, int process, Fields u,
                        Fields wall, const Vec *normal, Vec integrand[INTEGRALS]) {
  const Physics *physics = &scheme->state->physics;
  const Fields own = physics->equations->diffused(physics, physics->dim, u);
  const int first = physics->process[process].first;
  Vec gap = vec_of(0), across = vec_of(0), departure = vec_of(0);
  for (int f = first; f < first + physics->process[process].count; f++) {
    const Vec furthest =
        vec_max(outside->range[f].high - wall.f[f], wall.f[f] - outside->range[f].low);
    gap += (own.f[f] - wall.f[f]) * (own.f[f] - wall.f[f]);
    departure = vec_max(departure, furthest);
    if (!field_is_component(physics->equations, physics->dim, f)) continue;
    across += (own.f[f] - wall.f[f]) * normal[f - first];
    integrand[SQUARED_SPEED + f - first] =
        outside->mean_square[f] + wall.f[f] * (wall.f[f] - 2 * outside->mean[f]);
  }
  const ProcessState local = physics->equations->process_state(physics, physics->dim, u, process);
  Vec least = LEAST_DEPARTURE * local.magnitude;
  if (process > 0)
    least +=
        FRICTIONAL_HEAT * u.f[0] * integrand[DEPARTURE] * integrand[DEPARTURE] / local.capacity;
  integrand[GAP + process] =
      vec_where(vec_less(least, departure), vec_sqrt(vec_max(gap - across * across, vec_of(0))));
  integrand[DEPARTURE + process] = departure;
}

typedef struct {
  Sum sum[INTEGRALS];
  Extent box;
  Vec *gap[MAX_PROCESSES]; /* the widest, by cell batch */
} Wall;

/* The sums go face by face, so that they are the same on every vector width. */
static void add_faces(const Scheme *scheme, const Outside *outside, int batch, Wall *wall) {
  const State *state = scheme->state;
  const Physics *physics = &state->physics;
  const Space *space = state->space;
  const Spec spec = state_spec(state);
  Vec room[WIDEST_BLOCK];
  const Vec *trace = gather(&space->face_from[MINUS], batch,
                            value_blocks(spec, scheme->traces, state_face_width(state)), room);
  for (int i = 0; i < spec.points; i++) {
    const FaceGeometry *geometry = face_geometry(&space->face_batch[batch], i);
    const BoundaryPoint *point = &batch_boundary_points(&scheme->boundaries, batch)[i];
    const Fields u = load_fields(spec, trace, spec.points, i);
    Vec integrand[INTEGRALS] = {[AREA] = vec_of(1),
                                [HEIGHT] = 1 / geometry->inverse_width,
                                [DIFFUSIVITY] =
                                    process_diffusivity(spec.equations, physics, spec.dim, u, 0)};
    for (int p = 0; p < physics->process_count; p++)
      if (physics->process[p].coefficient > 0 &&
          batch_condition(&scheme->boundaries, batch)->hold[p] == HOLDS_ALL)
        add_process(scheme, outside, p, u, point->diffused, geometry->normal, integrand);
    const Vec area = rule_weight(&space->basis.rule, spec.dim - 1, i) * geometry->area;
    for (int lane = 0; lane < space->face_batch[batch].count; lane++) {
      const int cell = space_face(space, batch, lane)->cell[MINUS];
      if (cell_entry(state->space, state->last_model[0], 1, cell, 0) == 0) continue;
      extent_widen(&wall->box, point->at[lane]);
      for (int k = 0; k < INTEGRALS; k++)
        sum_add(&wall->sum[k], 0, (Vec){area[lane] * integrand[k][lane]});
      for (int p = 0; p < MAX_PROCESSES; p++)
        set_cell_entry(
            space, wall->gap[p], 1, cell, 0,
            fmax(cell_entry(state->space, wall->gap[p], 1, cell, 0), integrand[GAP + p][lane]));
    }
  }
}

/* A layer grows along the wall, for no longer than the run has lasted. In a duct it ends up filling
 * that, so a length counts up to 100 widths of a channel, which turns turbulent near Re 5000. */
static void find_layer(const State *state, const Outside *outside, const double *total, Extent box,
                       WallLayer *layer) {
  const double longest = 200 * outside->size / total[AREA];
  double extreme[2][MAX_DIM], squared = 0, length = 0;
  for (int d = 0; d < MAX_DIM; d++) {
    extreme[0][d] = -box.low.x[d];
    extreme[1][d] = box.high.x[d];
  }
  ranks_max(space_ranks(state->space), extreme[0], 2 * MAX_DIM);
  for (int d = 0; d < state->space->dim; d++) {
    const double along = fmax(total[SQUARED_SPEED + d], 0) / total[AREA];
    squared += along;
    length += along * (extreme[0][d] + extreme[1][d]) * (extreme[0][d] + extreme[1][d]);
  }
  const double speed = sqrt(squared), diffusivity = total[DIFFUSIVITY] / total[AREA];
  const double age = state->is_steady ? HUGE_VAL : state->time - state->start_time;
  const double time = length > 0 ? fmin(fmin(sqrt(length) / speed, longest) / speed, age) : age;
  layer->thickness = sqrt(diffusivity * time);
  layer->reynolds = length > 0 && diffusivity > 0 ? squared * time / diffusivity : 0;
}

WallLayer measure_wall_layer(Scheme *scheme, int boundary) {
  const State *state = scheme->state;
  const Space *space = state->space;
  WallLayer layer = {0};
  if (scheme->boundaries.condition[boundary].keys->type != BOUNDARY_WALL ||
      state->physics.epsilon == 0)
    return layer;
  const Outside outside = measure_outside(state);
  Arena arena = scheme->arena;
  Wall wall = {.box = NOWHERE};
  for (int p = 0; p < MAX_PROCESSES; p++) {
    wall.gap[p] = arena_take(&arena, space->batches);
    for (int b = 0; b < space->batches; b++) wall.gap[p][b] = vec_of(0);
  }
  scheme_trace_solution(scheme);
  for (int b = space->inner_face_batches; b < space->face_batches; b++)
    if (space->face_batch[b].boundary == boundary) add_faces(scheme, &outside, b, &wall);
  double total[INTEGRALS];
  sums_total(space_ranks(space), wall.sum, INTEGRALS, total);
  if (total[AREA] == 0) return layer;
  for (int p = 0; p < MAX_PROCESSES; p++) {
    layer.slip[p] = total[GAP + p] > 0 ? total[GAP + p] / total[DEPARTURE + p] : 0;
    layer.widest[p] =
        mesh_centre_in_whole(state->mesh, space_largest_cell(space, wall.gap[p]).cell);
  }
  layer.speed = total[DEPARTURE] / total[AREA];
  layer.cell_height = total[HEIGHT] / total[AREA];
  find_layer(state, &outside, total, wall.box, &layer);
  return layer;
}

double slipping_wall_share(const State *state) {
  const Space *space = state->space;
  if (state->physics.process[0].coefficient == 0) return 0;
  enum { SLIPPING, ALL, COUNTS };
  double faces[COUNTS] = {0};
  for (int b = space->inner_face_batches; b < space->face_batches; b++) {
    const BoundaryKeys *keys = find_boundary_keys(state, space->face_batch[b].boundary);
    if (!keys || keys->type != BOUNDARY_WALL) continue;
    faces[ALL] += space->face_batch[b].count;
    for (int lane = 0; lane < space->face_batch[b].count; lane++)
      faces[SLIPPING] += cell_entry(state->space, state->model[0], 1,
                                    space_face(space, b, lane)->cell[MINUS], 0) == 0;
  }
  ranks_add(space_ranks(space), faces, COUNTS);
  return faces[ALL] > 0 ? faces[SLIPPING] / faces[ALL] : 0;
}
