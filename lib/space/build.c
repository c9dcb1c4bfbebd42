#include "space/build.h"

#include "space/geometry.h"

static int batches_for(int count) { return (count + LANES - 1) / LANES; }

/* Faces form groups, of which those of the boundaries are the last. */
enum { GROUP_SHARED, GROUP_INNER, GROUP_BOUNDARY };

static int group_of(const Mesh *mesh, const Face *face) {
  if (face->boundary != NONE) return GROUP_BOUNDARY + face->boundary;
  return mesh_is_shared(mesh, face) ? GROUP_SHARED : GROUP_INNER;
}

/* Where a group's faces go. */
typedef struct {
  int unused; /* the first batch that has none */
  int slot;   /* the next in the batch that is being filled; there is none if LANES divides it */
} Filling;

static void assign_slot(Space *space, int *slot, int *unused, int f) {
  if (*slot % LANES == 0) *slot = LANES * (*unused)++;
  space->face_slot[f] = *slot;
  space->face_batch[*slot / LANES].boundary = space->mesh->face[f].boundary;
  space->face_batch[*slot / LANES].count++;
  space->slot_face[(*slot)++] = f;
}

static void add_to_group(Space *space, Filling *filling, int f) {
  Filling *own = &filling[group_of(space->mesh, &space->mesh->face[f])];
  assign_slot(space, &own->slot, &own->unused, f);
}

/* Places the faces on one side of a batch whose minus cells lie there, but for those of boundaries.
 * If each lane has an inner one, they get a batch of their own, which they read in place. */
static void assign_side(Space *space, Filling *filling, int batch, int side) {
  const Mesh *mesh = space->mesh;
  int face[LANES], count = 0, inner = 0;
  for (int lane = 0; lane < LANES; lane++) {
    const int cell = space_cell(space, batch, lane);
    if (mesh_role(mesh, cell, side) == PLUS) {
      space->batch[batch].is_plus[side] |= (LaneSet)(1U << lane);
    } else if (lane < space_lane_count(space, batch)) {
      face[count] = mesh->cell[cell].face[side];
      const int group = group_of(mesh, &mesh->face[face[count]]);
      inner += group == GROUP_INNER;
      count += group < GROUP_BOUNDARY;
    }
  }
  for (int k = 0, slot = 0; k < count; k++) {
    if (inner == LANES)
      assign_slot(space, &slot, &filling[GROUP_INNER].unused, face[k]);
    else
      add_to_group(space, filling, face[k]);
  }
}

static void assign_slots(Space *space, Filling *filling) {
  const Mesh *mesh = space->mesh;
  for (int b = 0; b < space->batches; b++)
    for (int side = 0; side < space->sides; side++) assign_side(space, filling, b, side);
  /* A boundary keeps the mesh's order, so that a sum over it is the same on every vector width. */
  for (int f = 0; f < mesh->face_count; f++)
    if (mesh->face[f].boundary != NONE || mesh_is_ghost(mesh, mesh->face[f].cell[MINUS]))
      add_to_group(space, filling, f);
  for (int b = 0; b < space->face_batches; b++)
    for (int lane = space->face_batch[b].count; lane < LANES; lane++)
      space->slot_face[b * LANES + lane] = space->slot_face[b * LANES + lane - 1];
}

static void sort_cells(Space *space, const CellClass *class_of) {
  const int cells = space->mesh->cell_count;
  int next[CELL_CLASSES + 1] = {0};
  for (int cell = 0; class_of && cell < cells; cell++) next[class_of[cell] + 1]++;
  for (int k = 1; class_of && k < CELL_CLASSES; k++) next[k] += next[k - 1];
  for (int cell = 0; cell < mesh_ghost_end(space->mesh); cell++) {
    space->cell_slot[cell] = class_of && cell < cells ? next[class_of[cell]]++ : cell;
    if (cell < cells) space->slot_cell[space->cell_slot[cell]] = cell;
  }
  for (int slot = cells; slot < LANES * space->batches; slot++)
    space->slot_cell[slot] = space->slot_cell[cells - 1];
}

static bool form_batches(Space *space, const CellClass *class_of, Error *error) {
  const Mesh *mesh = space->mesh;
  const int groups = GROUP_BOUNDARY + mesh->boundary_count;
  int *faces = POOL_TAKE(&space->pool, int, groups);
  Filling *filling = POOL_TAKE(&space->pool, Filling, groups);
  if (!pool_check(&space->pool, error)) return false;
  for (int f = 0; f < mesh->face_count; f++) faces[group_of(mesh, &mesh->face[f])]++;
  space->shared_face_batches = batches_for(faces[GROUP_SHARED]);
  space->inner_face_batches = space->shared_face_batches + batches_for(faces[GROUP_INNER]);
  for (int group = 0; group < groups; group++) {
    filling[group].unused = space->face_batches;
    space->face_batches += batches_for(faces[group]);
  }
  space->batches = batches_for(mesh->cell_count);
  space->batches_with_ghosts = batches_for(mesh_ghost_end(mesh));
  space->batch = POOL_TAKE(&space->pool, CellBatch, space->batches);
  space->face_batch = POOL_TAKE(&space->pool, FaceBatch, space->face_batches);
  space->face_slot = POOL_TAKE(&space->pool, int, mesh->face_count);
  space->slot_face = POOL_TAKE(&space->pool, int, (size_t)LANES * space->face_batches);
  space->cell_slot = POOL_RESERVE(&space->pool, int, mesh_ghost_end(mesh));
  space->slot_cell = POOL_RESERVE(&space->pool, int, (size_t)LANES * space->batches);
  if (!pool_check(&space->pool, error)) return false;
  sort_cells(space, class_of);
  assign_slots(space, filling);
  return true;
}

static Origin trace_origin(const Space *space, const Face *face, int role) {
  const Slot slot = slot_of_cell(space, face->cell[role]);
  const Origin origin = {.block = slot.batch * space->sides + face->side[role], .lane = slot.lane};
  if (role == MINUS) return origin;
  return (Origin){.block = origin.block,
                  .lane = origin.lane,
                  .orientation = face->orientation,
                  .part = face->part,
                  .coarse = face->part != WHOLE_SIDE,
                  .rotation =
                      mesh_rotation_into(space->mesh, face->cell[MINUS], face->side[MINUS])};
}

static int minus_origins(const void *space, int batch, int lane, Origin origin[MAX_PARTS]) {
  origin[0] = trace_origin(space, space_face(space, batch, lane), MINUS);
  return 1;
}

static int plus_origins(const void *space, int batch, int lane, Origin origin[MAX_PARTS]) {
  origin[0] = trace_origin(space, space_face(space, batch, lane), PLUS);
  return 1;
}

static int face_origins(const void *context, int target, int lane, Origin origin[MAX_PARTS]) {
  const Space *space = context;
  const Mesh *mesh = space->mesh;
  const int batch = target / space->sides, side = target % space->sides;
  const bool plus = space->batch[batch].is_plus[side] >> lane & 1;
  int index[MAX_PARTS];
  const int count = mesh_side_faces(mesh, space_cell(space, batch, lane), side, index);
  for (int k = 0; k < count; k++) {
    const Face *face = &mesh->face[index[k]];
    const Slot slot = slot_of_face(space, index[k]);
    origin[k] =
        (Origin){.block = slot.batch,
                 .lane = slot.lane,
                 .orientation = plus ? orientation_from(face, PLUS) : ALIGNED,
                 .part = plus ? face->part : WHOLE_SIDE,
                 .rotation = plus ? mesh_rotation_into(mesh, face->cell[PLUS], side) : NULL};
  }
  return count;
}

static bool plan_gathers(Space *space, Error *error) {
  Pool *pool = &space->pool;
  return gather_plan(&space->face_from[MINUS], &space->basis, space->dim, space->face_batches,
                     minus_origins, space, pool, error) &&
         gather_plan(&space->face_from[PLUS], &space->basis, space->dim, space->inner_face_batches,
                     plus_origins, space, pool, error) &&
         gather_plan(&space->side_from_face, &space->basis, space->dim,
                     space->batches * space->sides, face_origins, space, pool, error);
}

Space *space_create(const Mesh *mesh, int degree, const CellClass *class_of, Error *error) {
  Space *space = POOL_NEW(Space, error);
  if (!space) return NULL;
  space->mesh = mesh;
  const Extent box = mesh_extent(mesh);
  space->span = point_minus(box.high, box.low);
  space->basis = basis_of_degree(degree);
  space->dim = mesh->dim;
  space->sides = mesh_sides(mesh);
  space->points = rule_size(&space->basis.rule, mesh->dim - 1);
  space->nodes = space->points * space->basis.n;
  for (int k = 0; k < space->nodes; k++)
    space->weight[k] = rule_weight(&space->basis.rule, space->dim, k);
  if (form_batches(space, class_of, error) && plan_gathers(space, error) &&
      geometry_compute(space, error) &&
      ghosts_create(&space->ghosts, mesh, space->cell_slot, MOST_SIDE_COMPONENTS * space->points,
                    &space->pool, error))
    return space;
  space_destroy(space);
  return NULL;
}
