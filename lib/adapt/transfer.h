/* Moves the arrays of a state to another mesh, or to other ranks. On the way each new cell has a
 * record, with its values of one array after another. */
#pragma once

#include "state/state.h"

/* What children and parents take from one another. */
typedef enum {
  KEEPING_TOTALS, /* the fields; a gas's means stay physical, but the caller must limit the rest */
  AS_POLYNOMIALS, /* interpolated or projected, in the reference coordinates */
  BY_LARGEST      /* one value to a cell */
} Inheritance;

typedef struct {
  Vec *values; /* [cell batch][width] */
  int width;
  Inheritance inheritance;
} Carried;

enum { MOST_CARRIED = 8 };

/* It starts with the solution and the model. */
typedef struct {
  int count;
  Carried of[MOST_CARRIED];
} Cargo;

Cargo cargo_of_state(const State *state);

/* Returns the records of a mesh that mesh_adapt has made of the state's, or NULL. Under MPI it
 * replaces that mesh by the piece that is due to this rank, or by NULL, with a viscous cell
 * counting as `viscous_cost` simple ones. Collective, but the ranks must then agree on an error. */
const double *cargo_pack(const Cargo *cargo, const State *state, Mesh **mesh, double viscous_cost,
                         Pool *pool, Error *error);

/* Into the same arrays of a state on that mesh. */
void cargo_unpack(const Cargo *cargo, const Space *space, const double *records);

/* The records of the cells as they are, for another space on the same mesh. */
const double *cargo_pack_in_place(const Cargo *cargo, const State *state, Pool *pool, Error *error);
