/* The boundary conditions on the face batches of a space. */
#pragma once

#include "state/state.h"

/* What a boundary prescribes of a process's variables. The rest has no diffusive flux, unless
 * that is given. The transverse part is that across the direction of entry. */
typedef enum {
  HOLDS_NOTHING,
  HOLDS_FLUX,
  HOLDS_NORMAL_PART,
  HOLDS_TRANSVERSE_PART,
  HOLDS_ALL
} Hold;

typedef struct {
  const BoundaryKeys *keys;
  Hold hold[MAX_PROCESSES];
  Drive drive;
  bool uses_time;
} Condition;

typedef struct {
  BoundaryData data;
  Fields diffused; /* the data's diffused variables */
  Vec flux;        /* σ* times the area, for HOLDS_FLUX */
  Point at[LANES];
} BoundaryPoint;

typedef struct {
  const State *state;
  Condition *condition; /* by boundary of the mesh */
  BoundaryPoint *point; /* [boundary face batch][point] */
  double time;          /* of the points' values; NaN at first */
  bool use_time;        /* some condition does */
} Boundaries;

/* Refuses a boundary that has no condition. */
bool boundaries_create(Boundaries *boundaries, const State *state, Pool *pool, Error *error);

/* Evaluates the data, as far as it differs from that of the last call. Collective. */
bool boundaries_set_time(Boundaries *boundaries, double time, Error *error);

/* For a face batch on a boundary. */
static inline const Condition *batch_condition(const Boundaries *boundaries, int batch) {
  return &boundaries->condition[boundaries->state->space->face_batch[batch].boundary];
}

static inline BoundaryPoint *batch_boundary_points(const Boundaries *boundaries, int batch) {
  const Space *space = boundaries->state->space;
  return &boundaries->point[(size_t)(batch - space->inner_face_batches) * space->points];
}

/* Keeps of `count` components the part that a boundary with this normal holds. */
POINTWISE void keep_held_part(Hold hold, int count, const Vec *normal, const BoundaryPoint *point,
                              Vec *components) {
  if (hold == HOLDS_ALL) return;
  if (hold == HOLDS_TRANSVERSE_PART) {
    const Vec *entry = point->data.entry.x, along = dot(count, components, entry);
    UNROLLED (c, count) components[c] -= along * entry[c];
    return;
  }
  const Vec across = hold == HOLDS_NORMAL_PART ? dot(count, components, normal) : vec_of(0);
  UNROLLED (c, count) components[c] = across * normal[c];
}

/* A face state, changed to have the values that the full model prescribes at a point of a boundary
 * face batch. This is how the estimator sees a boundary layer that the simple model lacks. */
Fields with_boundary_values(const Boundaries *boundaries, int batch, int point, Fields w);

/* Gives the full model to the cells on a wall with a given flux. No indicator would miss that flux,
 * and it passes only into a viscous cell. */
void switch_on_heated_cells(State *state);
