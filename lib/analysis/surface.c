#include "analysis/surface.h"

#include "dg/scheme.h"
#include "equations/gas.h"

struct Surface {
  Scheme *scheme;
  BatchList faces, cells; /* on the boundary */
  Pool pool;
};

static bool list_batches(Surface *surface, int boundary, Error *error) {
  const Space *space = surface->scheme->state->space;
  BatchList *faces = &surface->faces, *cells = &surface->cells;
  faces->batch = POOL_TAKE(&surface->pool, int, space->face_batches);
  cells->batch = POOL_TAKE(&surface->pool, int, space->batches);
  bool *listed = POOL_TAKE(&surface->pool, bool, space->batches);
  if (!pool_check(&surface->pool, error)) return false;
  for (int b = space->inner_face_batches; b < space->face_batches; b++) {
    if (space->face_batch[b].boundary != boundary) continue;
    faces->batch[faces->count++] = b;
    for (int lane = 0; lane < LANES; lane++) {
      const int beside = space->mesh->face[space->slot_face[b * LANES + lane]].cell[MINUS] / LANES;
      if (!listed[beside]) cells->batch[cells->count++] = beside;
      listed[beside] = true;
    }
  }
  return true;
}

Surface *surface_create(State *state, int boundary, Error *error) {
  Surface *surface = POOL_NEW(Surface, error);
  if (!surface) return NULL;
  surface->scheme = scheme_create(state, error);
  if (surface->scheme &&
      ranks_agree(mesh_ranks(state->mesh), list_batches(surface, boundary, error), error))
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
  Scheme narrowed = *surface->scheme;
  if (narrowed.state->settings->scheme.diffusion == DIFFUSION_IP) {
    narrowed.set.cells = surface->cells;
    narrowed.set.faces = surface->faces;
    narrowed.diffusion.set = &narrowed.set;
  }
  scheme_viscous_faces(&narrowed, narrowed.state->u, &narrowed.faces);
}

bool surface_update(Surface *surface, Error *error) {
  Scheme *scheme = surface->scheme;
  const State *state = scheme->state;
  if (!boundaries_set_time(&scheme->boundaries, state->ledger.time, error)) return false;
  take_traces(state, &surface->cells, state->u, scheme->traces);
  convective_fluxes(&(FaceSweep){state, &scheme->boundaries, scheme->traces,
                                 state->ledger.step_size, scheme->faces.flux, scheme->faces.state,
                                 &surface->faces});
  scheme_select_model(scheme, state->last_model);
  update_viscous_faces(surface);
  return true;
}

/* The face values at one point, by field, with the fluxes per unit of length. */
typedef struct {
  double area;
  Point normal;
  double w[MAX_FIELDS], convective[MAX_FIELDS], viscous[MAX_FIELDS];
} Passage;

static Passage passage_at(const Scheme *scheme, int face, int point) {
  const Space *space = scheme->state->space;
  const int slot = space->face_slot[face], width = state_face_width(scheme->state);
  const FaceBatch *batch = &space->face_batch[slot / LANES];
  const FaceGeometry *geometry = &batch->geometry[point * batch->stride];
  Passage at = {.area = geometry->area[slot % LANES]};
  for (int d = 0; d < space->dim; d++) at.normal.x[d] = geometry->normal[d][slot % LANES];
  for (int f = 0; f < scheme->state->physics.fields; f++) {
    const int k = f * space->points + point;
    at.w[f] = face_entry(space, scheme->faces.state, width, face, k);
    at.convective[f] = face_entry(space, scheme->faces.flux, width, face, k) / at.area;
    at.viscous[f] = face_entry(space, scheme->faces.viscous_flux, width, face, k) / at.area;
  }
  return at;
}

/* The pressure is the normal flux of momentum, less what the mass carries across. */
static SurfacePoint interpret(const Physics *physics, const Passage *at) {
  const double *n = at->normal.x;
  SurfacePoint point = {.normal = at->normal};
  if (!physics->equations->gas) {
    point.u = at->w[0];
    point.flux = at->convective[0] - at->viscous[0];
    return point;
  }
  for (int d = 0; d < physics->dim; d++)
    point.pressure += n[d] * (at->convective[MOMENTUM + d] -
                              at->convective[DENSITY] * at->w[MOMENTUM + d] / at->w[DENSITY]);
  for (int d = 0; d < physics->dim; d++)
    point.traction.x[d] = point.pressure * n[d] - at->viscous[MOMENTUM + d];
  if (physics->dim == 2)
    point.shear = n[1] * at->viscous[MOMENTUM] - n[0] * at->viscous[MOMENTUM + 1];
  if (physics->equations->energy) point.heat_flux = -at->viscous[energy_field(physics->dim)];
  return point;
}

SurfacePoint surface_at(const Surface *surface, int face, int point) {
  const Passage at = passage_at(surface->scheme, face, point);
  return interpret(&surface->scheme->state->physics, &at);
}

static Point face_force(const Scheme *scheme, int face) {
  const Space *space = scheme->state->space;
  Point force = {0};
  for (int i = 0; i < space->points; i++) {
    const Passage at = passage_at(scheme, face, i);
    const double length = at.area * (space->dim == 2 ? space->basis.rule.weight[i] : 1);
    const Point traction = interpret(&scheme->state->physics, &at).traction;
    for (int d = 0; d < MAX_DIM; d++) force.x[d] += length * traction.x[d];
  }
  return force;
}

Point surface_force(const Surface *surface) {
  const Space *space = surface->scheme->state->space;
  Sum sum[MAX_DIM] = {0};
  for (int k = 0; k < surface->faces.count; k++) {
    const int batch = surface->faces.batch[k];
    for (int lane = 0; lane < space->face_batch[batch].count; lane++) {
      const Point force = face_force(surface->scheme, space->slot_face[batch * LANES + lane]);
      for (int d = 0; d < MAX_DIM; d++) sum_add(&sum[d], 0, (Vec){force.x[d]});
    }
  }
  Point force;
  sums_total(space_ranks(space), sum, MAX_DIM, force.x);
  return force;
}
