#include "limit/subcells.h"

#include <string.h>

#include "dg/data.h"

static bool is_wall(const State *state, int boundary) {
  const BoundaryKeys *keys = find_boundary_keys(state, boundary);
  return keys && boundary_is_wall(keys);
}

/* Also notes the lanes that lie on a boundary or beside a ghost. */
static int neighbour_origins(const void *context, int target, int lane, Origin origin[MAX_PARTS]) {
  const Subcells *subcells = context;
  const State *state = subcells->sensor.state;
  const Space *space = state->space;
  const Mesh *mesh = space->mesh;
  const int batch = target / space->sides, side = target % space->sides;
  const int cell = space_cell(space, batch, lane);
  const Neighbours across = mesh_across(mesh, cell, side);
  int index[MAX_PARTS] = {0};
  mesh_side_faces(mesh, cell, side, index);
  for (int k = 0; k < across.count; k++) {
    const Face *face = &mesh->face[index[k]];
    const Slot slot = slot_of_cell(space, across.cell[k]);
    origin[k] = (Origin){.block = slot.batch * space->sides + across.side[k],
                         .lane = slot.lane,
                         .orientation = orientation_from(face, mesh_role(mesh, cell, side)),
                         .part = face->part,
                         .coarse = face->part != WHOLE_SIDE && across.count == 1,
                         .rotation = mesh_rotation_into(mesh, cell, side)};
    subcells->beside_ghosts[batch] |= mesh_is_ghost(mesh, across.cell[k]);
  }
  if (across.count > 0) return across.count;
  subcells->alone[target] |= (LaneSet)(1U << lane);
  if (is_wall(state, mesh->face[mesh->cell[cell].face[side]].boundary))
    subcells->walled[target] |= (LaneSet)(1U << lane);
  return 0;
}

bool subcells_create(Subcells *subcells, const State *state, Pool *pool, Error *error) {
  const Space *space = state->space;
  const int targets = space->batches * space->sides;
  *subcells = (Subcells){.alone = POOL_TAKE(pool, LaneSet, targets),
                         .walled = POOL_TAKE(pool, LaneSet, targets),
                         .beside_ghosts = POOL_TAKE(pool, bool, space->batches),
                         .is_near = POOL_TAKE(pool, bool, space->batches_with_ghosts),
                         .near.batch = POOL_RESERVE(pool, int, space->batches)};
  return sensor_create(&subcells->sensor, state, pool, error) &&
         gather_plan(&subcells->from_neighbours, &space->basis, space->dim, targets,
                     neighbour_origins, subcells, pool, error);
}

void subcells_select(Subcells *subcells, Arena arena, const ViscousSet *set, const Vec *u,
                     Vec *traces) {
  const Sensor *sensor = &subcells->sensor;
  const Space *space = sensor->state->space;
  sensor_read(&subcells->sensor, arena, set, u, traces);
  if (!sensor->anywhere) return;
  memcpy(subcells->is_near, subcells->beside_ghosts, space->batches * sizeof(bool));
  for (int item = 0; item < sensor->troubled.count; item++) {
    const int batch = sensor->troubled.batch[item];
    subcells->is_near[batch] = true;
    for (int side = 0; side < space->sides; side++) {
      int block[MOST_BLOCKS_READ];
      const int count =
          gather_blocks_read(&subcells->from_neighbours, batch * space->sides + side, block);
      for (int k = 0; k < count; k++) subcells->is_near[block[k] / space->sides] = true;
    }
  }
  subcells->near.count = 0;
  for (int b = 0; b < space->batches; b++)
    if (subcells->is_near[b]) subcells->near.batch[subcells->near.count++] = b;
}

void subcells_evaluate(const Subcells *subcells, Arena arena, Overlay u, Vec *traces,
                       Vec *divergence) {
  const State *state = subcells->sensor.state;
  const Space *space = state->space;
  const int width = state_face_width(state);
  const SubcellSweep sweep = {
      .subcells = subcells,
      .u = u,
      .outer_nodes = arena_take(&arena, (size_t)space->batches_with_ghosts * space->sides * width),
      .traces = traces,
      .divergence = divergence};
  PARALLEL(subcells->near.count, system_task(KERNEL_OUTER_NODES, state, &sweep));
  ghosts_sweep_faces(space->ghosts, sweep.outer_nodes, width, NO_TASK, 0, 0);
  PARALLEL(subcells->sensor.troubled.count, system_task(KERNEL_SUBCELLS, state, &sweep));
}

/* Reflects the vectors among the fields in a plane with a normal of any length. */
static Fields mirror_image(Spec spec, Fields w, const Vec *normal) {
  for (int k = 0; k < MAX_FIELDS; k++) {
    if (spec.equations->field[k].rank != VECTOR) continue;
    Vec *vector = &w.f[fields_before(spec.equations, spec.dim, k)];
    const Vec across = 2 * dot(spec.dim, vector, normal) / dot(spec.dim, normal, normal);
    for (int d = 0; d < spec.dim; d++) vector[d] -= across * normal[d];
  }
  return w;
}

/* Beyond a wall lies the mirror image of the cell's own outer node, and beyond any other boundary
 * that node itself. So it does where a mortar has made a state that is not admissible. */
void mend_neighbours(const SubcellSweep *sweep, int batch, int side, Vec *beyond) {
  const Subcells *subcells = sweep->subcells;
  const State *state = subcells->sensor.state;
  const Physics *physics = &state->physics;
  const Spec spec = state_spec(state);
  const int target = batch * state->space->sides + side;
  const LaneSet hanging = gather_hanging_lanes(&subcells->from_neighbours, target);
  for (int i = 0; i < spec.points; i++) {
    const Fields own =
        load_fields(spec, &sweep->outer_nodes[trace_offset(spec, batch, side)], spec.points, i);
    Fields other = load_fields(spec, beyond, spec.points, i), mirrored = own;
    Mask lacking = lanes_mask(subcells->alone[target]);
    if (hanging)
      lacking |=
          lanes_mask(hanging) &
          ~physics_admits(physics, conserved_state(spec.equations, physics, spec.dim, other));
    if (subcells->walled[target])
      mirrored = mirror_image(
          spec, own,
          space_edge_normal(spec, state->space, batch, side / 2, i, side % 2 * spec.n).x);
    for (int f = 0; f < spec.fields; f++)
      other.f[f] = vec_select(lanes_mask(subcells->walled[target]), mirrored.f[f],
                              vec_select(lacking, own.f[f], other.f[f]));
    store_fields(spec, beyond, spec.points, i, other);
  }
}

void check_hanging_traces(const SubcellSweep *sweep, int batch, int side, const Vec *unblended) {
  const State *state = sweep->subcells->sensor.state;
  const Space *space = state->space;
  const Spec spec = state_spec(state);
  Vec *trace = &sweep->traces[trace_offset(spec, batch, side)];
  Mask lost = {0};
  assume_dimension(spec.dim);
  for (int k = 0; k < side_corners(spec.dim); k++) {
    Vec on_part[WIDEST_BLOCK];
    interpolate_to_part(&space->side_from_face, FIRST_PART + k, spec.fields, trace, on_part);
    for (int i = 0; i < spec.points; i++)
      lost |= ~physics_admits(&state->physics, load_fields(spec, on_part, spec.points, i));
  }
  lost &= lanes_mask(gather_hanging_lanes(&space->side_from_face, batch * space->sides + side));
  for (int k = 0; k < spec.fields * spec.points; k++)
    trace[k] = vec_select(lost, unblended[k], trace[k]);
}
