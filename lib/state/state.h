/* The solution and its model, with the case and the mesh that they rest on. */
#pragma once

#include "base/arena.h"
#include "base/range.h"
#include "case/case.h"
#include "equations/physics.h"
#include "space/space.h"

/* Under a maximum principle: what the initial data, the boundaries and the source allow so far. */
typedef struct {
  Range range;      /* of u */
  double amplitude; /* a bound on |u| */
} DataRange;

/* How much the data varies or, if that is next to nothing, how large it is. */
static inline double data_variation(const DataRange *data) {
  const double least_share = 1e-6, width = data->range.high - data->range.low;
  return width > least_share * data->amplitude ? width : data->amplitude;
}

/* The scales of a system, from the initial data. The case may override them; see state_scales. */
typedef struct {
  double density, speed, length;
} Reference;

typedef struct {
  Case *settings;
  Mesh *mesh;
  Physics physics;
  bool is_steady; /* its steps are the iterations of a steady solve, and time stands still */

  /* The rest exists after state_allocate. Arrays are laid out as space.h says. */
  Space *space;
  double time, start_time;
  double step;      /* the number of steps taken */
  double step_size; /* of the last step; 0 if `previous` is only a copy of u */
  double stride;    /* how many of the usual steps that was meant to be, if more than 1; or 0 */
  DataRange data;
  Reference reference;
  Vec *u, *previous; /* v_h now, and before the last step */
  /* ε̂/ε by process and cell batch, for the next step and in the last one. Both processes have
   * the same values unless state_switches_heat_apart. */
  Vec *model[MAX_PROCESSES], *last_model[MAX_PROCESSES];
  Pool arrays; /* all that lasts as long as the space, whoever takes it */
  Pool pool;
} State;

/* Takes over the case and the mesh. Call state_release even if it fails. */
bool state_create(State *state, Case *settings, Mesh *mesh, Error *error);
void state_release(State *state);

/* Adds the space and the arrays, in place of any that it had. The caller fills them. The classes
 * may be NULL. */
bool state_allocate(State *state, const CellClass *class_of, Error *error);
void state_deallocate(State *state);

static inline double state_stride(const State *state) { return fmax(state->stride, 1); }

/* Vecs per batch in the nodal values and in the face values. */
static inline int state_cell_width(const State *state) {
  return state->physics.fields * state->space->nodes;
}

static inline int state_face_width(const State *state) {
  return state->physics.fields * state->space->points;
}

/* Vecs in an array of nodal values and in one of face values. */
static inline size_t state_nodal_size(const State *state) {
  return (size_t)state->space->batches * state_cell_width(state);
}

static inline size_t state_face_size(const State *state) {
  return (size_t)state->space->face_batches * state_face_width(state);
}

/* The first are those of sound. The second count a slow flow's velocities and times by its own
 * speed, unless the case gives one. */
Scales state_scales(const State *state);
Scales state_flow_scales(const State *state);

bool state_switches_heat_apart(const State *state);

/* Copies the solution and the model to the previous level. */
void state_keep_as_previous(State *state);

/* The same without copying the solution, for a caller that will write all of u. */
void state_retire_solution(State *state);

/* Sets ε̂/ε for the next step in all cells. */
void state_set_model(State *state, double model);

/* The number of this rank's cells in which any process is on for the next step; and their share
 * among all, which is collective. */
double state_viscous_cells(const State *state);
double state_viscous_share(const State *state);
