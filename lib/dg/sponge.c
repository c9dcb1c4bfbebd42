#include "dg/sponge.h"

#include "dg/data.h"
#include "equations/quantities.h"

/* σ on the boundary, times the time in which the data's fastest wave crosses the layer. A stronger
 * sponge reflects more at its inner edge, and a weaker one lets more return from the boundary. When
 * the vortex of tests/cases/vortex.ini leaves, the reflected sound is 16% of its pressure deficit
 * at an outflow, 6% at a far field, and 3.5% with sponge = 5. */
static const double STRENGTH = 15;

/* A face with a sponge, as the disc that touches its middle. */
typedef struct {
  const BoundaryKeys *keys;
  Point centre, normal;
  double radius, thickness;
} Disc;

typedef struct SpongeNode {
  const BoundaryKeys *keys;
  int cell, node;
  Point foot;     /* on the boundary */
  double damping; /* σ over the speed */
} SpongeNode;

bool case_has_sponge(const Case *settings) {
  for (int k = 0; k < settings->boundary_count; k++)
    if (!isnan(settings->boundary[k].sponge)) return true;
  return false;
}

/* A layer is at least as thick as the case's cell on the face, so that it holds some nodes. */
static Disc disc_of(const State *state, const Face *face, int part, const BoundaryKeys *keys) {
  const int across = face->side[MINUS] / 2;
  const double scale = ldexp(1, -state->settings->mesh.refine);
  const Mapped map = map_on_root_face(state, face, part, ORIGIN);
  Disc disc = {.keys = keys,
               .centre = map.at,
               .normal = point_unit(map.normal[across]),
               .thickness =
                   fmax(keys->sponge, 2 * scale * map.jacobian / point_length(map.normal[across]))};
  for (int d = 0; d < state->mesh->dim; d++)
    if (d != across) disc.radius = hypot(disc.radius, scale * point_length(map.tangent[d]));
  return disc;
}

/* Returns their number. */
static int list_discs(const State *state, Disc *disc) {
  const Mesh *mesh = mesh_roots(state->mesh);
  int count = 0;
  for (const Face *face = mesh->face; face < mesh->face + mesh->face_count; face++) {
    const BoundaryKeys *keys = find_boundary_keys(state, face->boundary);
    if (!keys || isnan(keys->sponge)) continue;
    for (int part = 0; part < root_face_parts(state); part++, count++)
      if (disc) disc[count] = disc_of(state, face, part, keys);
  }
  return count;
}

static Point nearest_on(const Disc *disc, Point at) {
  const Point offset = point_minus(at, disc->centre);
  const Point along = point_along(offset, -point_dot(offset, disc->normal), disc->normal);
  const double length = point_length(along);
  return point_along(disc->centre, length > disc->radius ? disc->radius / length : 1, along);
}

/* Where layers overlap, a node belongs to the one that damps it most. */
static void add_cell(Sponge *sponge, int cell, const Disc *disc, int discs) {
  const Space *space = sponge->state->space;
  Point at[MAX_NODES];
  SpongeNode best[MAX_NODES];
  double spread = 0;
  for (int node = 0; node < space->nodes; node++) {
    at[node] = space_node_position(space, cell, node);
    best[node] = (SpongeNode){0};
    spread = fmax(spread, point_distance(at[node], at[0]));
  }
  for (const Disc *end = disc + discs; disc < end; disc++) {
    if (point_distance(at[0], disc->centre) > disc->thickness + disc->radius + spread) continue;
    for (int node = 0; node < space->nodes; node++) {
      const Point foot = nearest_on(disc, at[node]);
      const double depth = 1 - point_distance(foot, at[node]) / disc->thickness;
      const double damping = STRENGTH * depth * depth / disc->thickness;
      if (depth > 0 && damping > best[node].damping)
        best[node] = (SpongeNode){
            .keys = disc->keys, .cell = cell, .node = node, .foot = foot, .damping = damping};
    }
  }
  for (int node = 0; node < space->nodes; node++)
    if (best[node].keys) sponge->node[sponge->count++] = best[node];
}

bool sponge_create(Sponge *sponge, const State *state, Pool *pool, Error *error) {
  *sponge = (Sponge){.state = state, .time = (double)NAN};
  if (!case_has_sponge(state->settings)) return true;
  const size_t nodes = (size_t)state->space->batches * state->space->nodes;
  const int discs = list_discs(state, NULL);
  Disc *disc = POOL_TAKE(pool, Disc, discs);
  sponge->node = POOL_RESERVE(pool, SpongeNode, nodes * LANES);
  sponge->rate = POOL_TAKE(pool, Vec, nodes);
  sponge->target = POOL_TAKE(pool, Vec, nodes);
  if (!pool_check(pool, error)) return false;
  list_discs(state, disc);
  for (int cell = 0; cell < state->mesh->cell_count; cell++) add_cell(sponge, cell, disc, discs);
  return true;
}

static bool evaluate_nodes(Sponge *sponge, double time, Error *error) {
  const State *state = sponge->state;
  const Physics *physics = &state->physics;
  const int nodes = state->space->nodes;
  sponge->largest = 0;
  for (const SpongeNode *at = sponge->node; at < sponge->node + sponge->count; at++) {
    double fields[MAX_FIELDS];
    if (!boundary_fields(state, at->keys, at->foot, time, fields, error)) return false;
    const Fields data = fields_in_all_lanes(physics, fields);
    const double rate = at->damping * physics_fastest_wave(physics, data)[0];
    sponge->largest = fmax(sponge->largest, rate);
    set_cell_entry(state->space, sponge->rate, nodes, at->cell, at->node, rate);
    set_cell_entry(state->space, sponge->target, nodes, at->cell, at->node,
                   physics->equations->sound(physics, physics->dim, data).pressure[0]);
  }
  return true;
}

static bool uses_time(const Case *settings) {
  for (int k = 0; k < settings->boundary_count; k++)
    if (!isnan(settings->boundary[k].sponge) &&
        formulas_use(&settings->boundary[k].values, ON_TIME))
      return true;
  return false;
}

bool sponge_set_time(Sponge *sponge, double time, Error *error) {
  if (!sponge->rate || time == sponge->time ||
      (!isnan(sponge->time) && !uses_time(sponge->state->settings)))
    return true;
  const bool good =
      ranks_agree(mesh_ranks(sponge->state->mesh), evaluate_nodes(sponge, time, error), error);
  sponge->largest = ranks_largest(mesh_ranks(sponge->state->mesh), sponge->largest);
  sponge->time = good ? time : (double)NAN;
  return good;
}

void add_sponge(const Sponge *sponge, int batch, int node, Fields u, Fields *source) {
  const Spec spec = state_spec(sponge->state);
  const Vec rate = sponge->rate[(size_t)batch * spec.nodes + node];
  if (!mask_any(vec_positive(rate))) return;
  const Physics *physics = &sponge->state->physics;
  const Sound sound = spec.equations->sound(physics, spec.dim, u);
  const Vec excess = sound.pressure - sponge->target[(size_t)batch * spec.nodes + node];
  for (int f = 0; f < spec.fields; f++)
    source->f[f] -= vec_where(vec_positive(rate), rate * excess * sound.wave.f[f]);
}
