/* What the discretisation in space keeps for one mesh. operator.h is what it does. */
#pragma once

#include "dg/diffusion.h"
#include "dg/face_flux.h"
#include "dg/source.h"
#include "limit/limiter.h"

typedef struct {
  State *state; /* borrowed */
  Boundaries boundaries;
  Source source;
  ViscousSet set;
  Diffusion diffusion;
  Limiter limiter;
  Vec *traces;
  bool traces_are_current;  /* they are those of state->u */
  FaceValues viscous_faces; /* the viscous parts alone, which are 0 outside the viscous set */
  Arena arena;              /* each phase of the solver starts from a copy */
  Pool pool;
} Scheme;

/* Refuses a boundary with no condition, and data that is not valid at the state's time. */
Scheme *scheme_create(State *state, Error *error);
void scheme_destroy(Scheme *scheme);

/* Makes the traces those of state->u, if they are not. */
void scheme_trace_solution(Scheme *scheme);

/* Makes the viscous set that of a model. Collective. */
void scheme_select_model(Scheme *scheme, Vec *const model[MAX_PROCESSES]);

/* Finds the troubled cells from the traces, with the model of the viscous set. Collective. */
void scheme_sense_shocks(Scheme *scheme, Arena arena, const Vec *u);

static inline const Sensor *scheme_sensor(const Scheme *scheme) {
  return &scheme->limiter.subcells.sensor;
}

/* Both work from the traces and the boundary data as they are, and are collective. The first gives
 * w, which knows nothing of subcells. */
void scheme_face_states(const Scheme *scheme, double step_size, Vec *face_state);

/* The second gives the fluxes of u, and blends the traces of the troubled cells on its way. */
typedef struct {
  Vec *face_flux;
  Vec *face_state;        /* or NULL */
  Vec *subcells;          /* or NULL: nodal values; see subcells_evaluate */
  const BatchList *faces; /* NULL for all. Else the troubled cells are left alone */
} Convection;

void scheme_convection(const Scheme *scheme, Arena arena, Overlay u, double step_size,
                       Convection into);

/* Gives face values their viscous parts, which start at 0. */
bool viscous_faces_allocate(FaceValues *faces, const State *state, Pool *pool, Error *error);

/* Sets the viscous parts of face values to 0, in the listed face batches. */
void clear_viscous_faces(const State *state, const BatchList *list, const FaceValues *faces);
