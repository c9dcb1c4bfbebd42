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
  Arena arena;              /* each stage of the solver starts from a copy */
  Pool pool;
} Scheme;

/* Refuses a boundary with no condition, and data that is not valid at the state's time. */
Scheme *scheme_create(State *state, Error *error);
void scheme_destroy(Scheme *scheme);

/* Makes the traces those of state->u, if they are not. */
void scheme_trace_solution(Scheme *scheme);

/* Makes the viscous set that of a model. Collective. */
void scheme_select_model(Scheme *scheme, Vec *const model[MAX_PROCESSES]);

/* From the traces and the boundary data as they are. A result that is not wanted is NULL.
 * Collective. */
void scheme_convective_faces(const Scheme *scheme, double step_size, Vec *flux, Vec *face_state);

/* Sets the viscous parts of face values to 0, in the listed face batches. */
void clear_viscous_faces(const State *state, const BatchList *list, const FaceValues *faces);
