/* The shock sensor. In smooth flow the solution jumps at the faces by O(h^{q+1}), and beside a
 * discontinuity by O(1). From those jumps it finds each cell's share α of the update on subcells.
 */
#pragma once

#include "base/arena.h"
#include "dg/viscous_set.h"

/* What is found on a face, and gathered in a cell. Each lies between 0 and 1. */
enum {
  BLEND_IF_SIMPLE,
  BLEND_IF_VISCOUS, /* viscosity may resolve what would be a discontinuity without it */
  DAMPING,          /* the share of HLL in the flux, for a strong shock */
  READINGS
};

/* A value that rises linearly from 0 at `low` to 1 at `high`. A sudden switch would let rounding
 * break a symmetry, and keep a steady shock from settling. */
typedef struct {
  double low, high;
} Ramp;

POINTWISE Vec ramp_at(Ramp ramp, Vec x) {
  return vec_clamp((x - ramp.low) * (1 / (ramp.high - ramp.low)), vec_of(0), vec_of(1));
}

typedef struct {
  const State *state;
  Ramp shock; /* in the relative jump */
  /* The results. Unless a cell is troubled on some rank, the arrays hold nothing. */
  bool anywhere;
  BatchList troubled; /* the batches in which some α is positive */
  Vec *blend;         /* α, by cell batch */
  Vec *cell_damping,
      *face_damping; /* for a strong shock in the cell or a neighbour; and beside the face */
} Sensor;

bool sensor_create(Sensor *sensor, const State *state, Pool *pool, Error *error);

/* From u with its traces, whose ghosts it fetches, and from the set's model. Collective. */
void sensor_read(Sensor *sensor, Arena arena, const ViscousSet *set, const Vec *u, Vec *traces);

static inline bool sensor_flags(const Sensor *sensor, int batch) {
  return sensor->anywhere && mask_any(vec_positive(sensor->blend[batch]));
}

static inline Mask sensor_all_subcells(const Sensor *sensor, int batch) {
  return sensor->anywhere ? ~vec_less(sensor->blend[batch], vec_of(1)) : (Mask){0};
}

/* The arguments of its sweeps. */
typedef struct {
  const Sensor *sensor;
  const ViscousSet *set;
  const Vec *u, *traces;
  Vec *on_faces; /* [face batch][reading] */
  Vec *on_sides; /* [cell batch][side], with the ghosts: the damping that a cell asks for */
  Vec *thinning; /* by cell batch: the α that a near vacuum asks for; or NULL */
} SensorSweep;

/* The largest of each of `count` numbers on the faces, over the sides of a batch. */
KERNEL void largest_on_sides(const Space *space, int batch, const Vec *on_faces, int count,
                             Vec *largest) {
  UNROLLED (k, count) largest[k] = vec_of(0);
  for (int side = 0; side < space->sides; side++) {
    Vec room[READINGS];
    const Vec *own = gather(&space->side_from_face, batch * space->sides + side,
                            (Blocks){on_faces, count, .values = count, .points = 1}, room);
    UNROLLED (k, count) largest[k] = vec_max(largest[k], own[k]);
  }
}
