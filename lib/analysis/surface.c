#include "analysis/surface.h"

#include "base/text.h"
#include "mesh/plane.h"
#include "scheme/viscous_terms.h"

struct Surface {
  Scheme *scheme;
  BatchList faces, cells; /* on the boundary */
  Vec *flux, *face_state; /* convective face values, of which the boundary's are written */
  Pool pool;
};

static bool is_listed(int boundary, int count, const int *list) {
  for (int k = 0; k < count; k++)
    if (list[k] == boundary) return true;
  return false;
}

static bool list_batches(Surface *surface, int count, const int *boundary, Error *error) {
  const Space *space = surface->scheme->state->space;
  BatchList *faces = &surface->faces, *cells = &surface->cells;
  faces->batch = POOL_TAKE(&surface->pool, int, space->face_batches);
  cells->batch = POOL_TAKE(&surface->pool, int, space->batches);
  surface->flux = POOL_RESERVE(&surface->pool, Vec, state_face_size(surface->scheme->state));
  surface->face_state = POOL_RESERVE(&surface->pool, Vec, state_face_size(surface->scheme->state));
  bool *listed = POOL_TAKE(&surface->pool, bool, space->batches);
  if (!pool_check(&surface->pool, error)) return false;
  for (int b = space->inner_face_batches; b < space->face_batches; b++) {
    if (!is_listed(space->face_batch[b].boundary, count, boundary)) continue;
    faces->batch[faces->count++] = b;
    for (int lane = 0; lane < LANES; lane++) {
      const int beside = slot_of_cell(space, space_face(space, b, lane)->cell[MINUS]).batch;
      if (!listed[beside]) cells->batch[cells->count++] = beside;
      listed[beside] = true;
    }
  }
  return true;
}

Surface *surface_create(State *state, int count, const int *boundary, Error *error) {
  Surface *surface = POOL_NEW(Surface, error);
  if (!surface) return NULL;
  surface->scheme = scheme_create(state, error);
  if (surface->scheme &&
      ranks_agree(mesh_ranks(state->mesh), list_batches(surface, count, boundary, error), error))
    return surface;
  surface_destroy(surface);
  return NULL;
}

void surface_destroy(Surface *surface) {
  if (!surface) return;
  scheme_destroy(surface->scheme);
  pool_release(&surface->pool);
}

/* Local dG lifts both faces of a cell into its flux, so it needs the whole viscous set. */
static void update_viscous_faces(const Surface *surface) {
  const Scheme *scheme = surface->scheme;
  const Batches part = scheme->state->settings->scheme.diffusion == DIFFUSION_IP
                           ? (Batches){surface->cells, surface->faces}
                           : (Batches){scheme->set.cells, scheme->set.faces};
  Arena arena = scheme->arena;
  viscous_faces_within(scheme, part, scheme->state->u,
                       arena_take(&arena, state_nodal_size(scheme->state)));
}

bool surface_update(Surface *surface, Error *error) {
  Scheme *scheme = surface->scheme;
  const State *state = scheme->state;
  if (!boundaries_set_time(&scheme->boundaries, state->time, error)) return false;
  take_admissible_traces(&scheme->limiter, &surface->cells, state->u, scheme->traces);
  PARALLEL(surface->faces.count, face_flux_task(&(FaceSweep){.state = state,
                                                             .boundaries = &scheme->boundaries,
                                                             .traces = scheme->traces,
                                                             .step_size = state->step_size,
                                                             .flux = surface->flux,
                                                             .face_state = surface->face_state,
                                                             .batches = &surface->faces}));
  scheme_select_model(scheme, state->last_model);
  update_viscous_faces(surface);
  return true;
}

static const FaceGeometry *geometry_at(const Space *space, int face, int point) {
  const FaceBatch *batch = &space->face_batch[slot_of_face(space, face).batch];
  return face_geometry(batch, point);
}

BoundaryFluxes surface_at(const Surface *surface, int face, int point) {
  const Scheme *scheme = surface->scheme;
  const Space *space = scheme->state->space;
  const int lane = slot_of_face(space, face).lane, width = state_face_width(scheme->state);
  const FaceGeometry *geometry = geometry_at(space, face, point);
  BoundaryFluxes at = {0};
  for (int d = 0; d < space->dim; d++) at.normal.x[d] = geometry->normal[d][lane];
  for (int f = 0; f < scheme->state->physics.fields; f++) {
    const int k = f * space->points + point;
    at.w[f] = face_entry(space, surface->face_state, width, face, k);
    at.convective[f] = face_entry(space, surface->flux, width, face, k) / geometry->area[lane];
    at.viscous[f] = face_entry(space, scheme->viscous_faces.viscous_flux, width, face, k) /
                    geometry->area[lane];
  }
  return at;
}

int boundary_columns(const Physics *physics, const char *name[MAX_BOUNDARY_COLUMNS]) {
  const char *const *own = physics->equations->boundary_columns
                               ? physics->equations->boundary_columns(physics->dim)
                               : NULL;
  int count = 0;
  for (; own && own[count]; count++) name[count] = own[count];
  for (int f = 0; !own && f < physics->fields; f++) {
    name[count++] = field_name(physics, f);
    name[count++] = physics->fields == 1 ? "flux" : text_joined(field_name(physics, f), "_flux");
  }
  return count;
}

int boundary_values(const Physics *physics, const BoundaryFluxes *at,
                    double value[MAX_BOUNDARY_COLUMNS]) {
  const char *name[MAX_BOUNDARY_COLUMNS];
  for (int f = 0; f < physics->fields; f++) {
    value[2 * f] = at->w[f];
    value[2 * f + 1] = at->convective[f] - at->viscous[f];
  }
  if (physics->equations->boundary_values) physics->equations->boundary_values(physics, at, value);
  return boundary_columns(physics, name);
}

static Load face_load(const Surface *surface, int face, Datum datum) {
  const Physics *physics = &surface->scheme->state->physics;
  const Space *space = surface->scheme->state->space;
  Load load = {0};
  for (int i = 0; i < space->points; i++) {
    const BoundaryFluxes at = surface_at(surface, face, i);
    const double area = geometry_at(space, face, i)->area[slot_of_face(space, face).lane] *
                        rule_weight(&space->basis.rule, space->dim - 1, i);
    const Point traction =
        point_along(physics->equations->traction(physics, &at), -datum.pressure, at.normal);
    const Point arm = point_minus(space_face_position(space, face, i), datum.centre);
    load.force = point_along(load.force, area, traction);
    load.torque += area * point_cross(arm, traction);
    load.area += area;
  }
  return load;
}

Load surface_load(const Surface *surface, int boundary, Datum datum) {
  enum { TORQUE = MAX_DIM, AREA, SUMS };
  const Space *space = surface->scheme->state->space;
  Sum sum[SUMS] = {0};
  for (int k = 0; k < surface->faces.count; k++) {
    const int batch = surface->faces.batch[k];
    if (boundary != WHOLE_SURFACE && space->face_batch[batch].boundary != boundary) continue;
    for (int lane = 0; lane < space->face_batch[batch].count; lane++) {
      const Load load = face_load(surface, space_face_index(space, batch, lane), datum);
      for (int d = 0; d < MAX_DIM; d++) sum_add(&sum[d], 0, (Vec){load.force.x[d]});
      sum_add(&sum[TORQUE], 0, (Vec){load.torque});
      sum_add(&sum[AREA], 0, (Vec){load.area});
    }
  }
  double total[SUMS];
  sums_total(space_ranks(space), sum, SUMS, total);
  return (Load){{{total[0], total[1], total[2]}}, total[TORQUE], total[AREA]};
}
