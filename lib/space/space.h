/* The dG space on a mesh, laid out for vectors.
 *
 * Each cell has a slot: a lane of a cell batch. Cells of one class lie together, in the order of
 * the mesh; no result depends on that. Faces are in batches too: first those shared with another
 * rank, then the other inner ones, then those of each boundary. Spare lanes repeat the last cell or
 * face of their batch, so they hold valid numbers, and have no weight in sums. Arrays of Vec are
 * indexed
 *
 *     nodal values   [cell batch][field][node]
 *     traces         [cell batch][side][field][point]
 *     face values    [face batch][field][point]
 */
#pragma once

#include "base/vec.h"
#include "space/basis.h"
#include "space/gather.h"
#include "space/ghosts.h"
#include "space/metrics.h"

/* Cells that need the same work are given one class, so that whole batches can be left out of it.
 */
typedef uint8_t CellClass;
enum { CELL_CLASSES = 1 << 8 * sizeof(CellClass) };

/* The geometry at a point of a face. */
typedef struct {
  Vec inverse_width; /* 1/h, for the narrower of the two cells across the face */
  Vec area;          /* per unit of the reference coordinates; 1 in 1D */
  Vec normal[];      /* of unit length, out of the minus cell */
} FaceGeometry;

/* In Vecs. */
POINTWISE int face_geometry_size(int dim) { return 2 + dim; }

typedef struct {
  const NodeGeometry *geometry; /* at the first node */
  /* Both are NULL if all cells are affine, and that holds at every node. */
  const CellShape *shape; /* of quadrilaterals */
  const Vec *side_normals; /* of hexahedra: J ∇ξ_d by [side][point], and then at the centre by d */
  int stride;              /* as in Metrics */
  LaneSet is_plus[MAX_SIDES]; /* the cells that are the plus cell of that side's face */
} CellBatch;

typedef struct {
  const Vec *geometry;
  int stride;   /* from point to point: 0 if all faces lie between affine cells */
  int boundary; /* or NONE */
  int count;    /* of lanes that are not spare */
} FaceBatch;

POINTWISE const FaceGeometry *face_geometry(const FaceBatch *faces, int point) {
  return (const FaceGeometry *)&faces->geometry[point * faces->stride];
}

typedef struct {
  const Mesh *mesh; /* borrowed */
  Point span;       /* the sides of the whole domain's bounding box */
  Basis basis;
  int dim, sides;
  int nodes, points;        /* per cell and per face */
  double weight[MAX_NODES]; /* of the nodes in the reference cell */
  int batches;
  int batches_with_ghosts; /* for an array that ghosts are added to */
  int shared_face_batches, inner_face_batches, face_batches; /* each count includes those before */
  CellBatch *batch;
  FaceBatch *face_batch;
  int *cell_slot, *face_slot; /* by cell, with the ghosts, and by face: LANES * batch + lane */
  int *slot_cell, *slot_face; /* and back; a spare lane has the one that it repeats */
  /* To a face batch from the traces of its MINUS and PLUS cells; to side s of cell batch b, which
   * is target b * sides + s, from its faces. */
  GatherPlan face_from[2], side_from_face;
  Ghosts *ghosts;
  Pool pool;
} Space;

void space_destroy(Space *space);

static inline Ranks *space_ranks(const Space *space) { return mesh_ranks(space->mesh); }

/* The cell in a lane; for a spare lane, the one that it repeats. */
static inline int space_cell(const Space *space, int batch, int lane) {
  return space->slot_cell[batch * LANES + lane];
}

/* Where a cell or a face lies. */
typedef struct {
  int batch, lane;
} Slot;

static inline Slot slot_numbered(int number) {
  return (Slot){(int)((unsigned)number / LANES), (int)((unsigned)number % LANES)};
}

static inline Slot slot_of_cell(const Space *space, int cell) {
  return slot_numbered(space->cell_slot[cell]);
}

static inline Slot slot_of_face(const Space *space, int face) {
  return slot_numbered(space->face_slot[face]);
}

/* The lanes of a cell batch that are not spare: how many, and which. */
static inline int space_lane_count(const Space *space, int batch) {
  const int left = space->mesh->cell_count - batch * LANES;
  return left < LANES ? left : LANES;
}

static inline Mask space_real_lanes(const Space *space, int batch) {
  return lanes_mask((1 << space_lane_count(space, batch)) - 1);
}

POINTWISE void space_metrics(const Space *space, int batch, Metrics *metrics) {
  const CellBatch *cells = &space->batch[batch];
  metrics->first = cells->shape ? metrics->room : &cells->geometry->jacobian;
  metrics->stride = cells->stride;
  if (cells->shape) shape_at_nodes(cells->shape, &space->basis, metrics->room);
}

/* Asks the cache for what the sweeps of a step read of them. */
POINTWISE void space_prefetch_metrics(int dim, const Space *space, int batch) {
  const CellBatch *cells = &space->batch[batch];
  if (dim == 2 && cells->shape)
    vec_prefetch(cells->shape->term[0], sizeof(CellShape) / sizeof(Vec));
  else
    vec_prefetch(&cells->geometry->inverse_jacobian, node_geometry_size(dim) - 1);
}

/* How many cells as wide as those beside a face would span the domain, along its normal. */
POINTWISE Vec space_cells_across(int dim, const Space *space, const FaceGeometry *geometry) {
  Vec length = vec_of(0);
  UNROLLED (d, dim) length += space->span.x[d] * vec_abs(geometry->normal[d]);
  return length * geometry->inverse_width;
}

/* The face in a lane of a face batch. */
static inline int space_face_index(const Space *space, int batch, int lane) {
  return space->slot_face[batch * LANES + lane];
}

static inline const Face *space_face(const Space *space, int batch, int lane) {
  return &space->mesh->face[space_face_index(space, batch, lane)];
}

/* Entry k of a cell or a face, in an array with `width` Vecs per batch. */
static inline double slot_entry(const Vec *array, int width, Slot slot, int k) {
  return array[(size_t)slot.batch * width + k][slot.lane];
}

static inline double cell_entry(const Space *space, const Vec *array, int width, int cell, int k) {
  return slot_entry(array, width, slot_of_cell(space, cell), k);
}

static inline double face_entry(const Space *space, const Vec *array, int width, int face, int k) {
  return slot_entry(array, width, slot_of_face(space, face), k);
}

/* Set such an entry, and its copies in spare lanes. */
void set_cell_entry(const Space *space, Vec *array, int width, int cell, int k, double value);
void set_face_entry(const Space *space, Vec *array, int width, int face, int k, double value);

/* The largest of a number for each cell, and the first cell of the whole mesh that has it.
 * Collective. */
typedef struct {
  double value;
  GlobalIndex cell;
} LargestCell;

LargestCell space_largest_cell(const Space *space, const Vec *by_batch);

/* Where a node of a cell and a point of a face lie. */
Point space_node_position(const Space *space, int cell, int node);
Point space_face_position(const Space *space, int face, int point);

/* The integral of these nodal values over each cell of a batch; 0 in spare lanes. */
Vec space_integral(const Space *space, int batch, const Vec *values);

/* The cells' lengths, areas or volumes, in every lane. */
Vec space_cell_sizes(const Space *space, int batch);
