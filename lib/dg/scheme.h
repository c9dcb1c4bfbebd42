/* The discretisation in space, with the memory that the stepper and the estimator share. */
#pragma once

#include "dg/convection.h"
#include "dg/diffusion.h"
#include "dg/source.h"

enum { SCRATCH_ARRAYS = 4 };

typedef struct {
  State *state; /* borrowed */
  Boundaries boundaries;
  Source source;
  ViscousSet set;
  Diffusion diffusion;
  Vec *traces;
  bool traces_are_current;      /* they are those of state->u */
  FaceValues faces;             /* scratch; its viscous parts are 0 outside the viscous set */
  Vec *diffused;                /* nodal values; scratch */
  Vec *scratch[SCRATCH_ARRAYS]; /* likewise */
  Pool pool;
} Scheme;

/* Refuses a boundary with no condition, and data that is not valid at the state's time. */
Scheme *scheme_create(State *state, Error *error);
void scheme_destroy(Scheme *scheme);

/* Makes the traces those of state->u, if they are not. */
void scheme_trace_solution(Scheme *scheme);

/* Makes the viscous set that of a model. */
void scheme_select_model(Scheme *scheme, Vec *const model[MAX_PROCESSES]);

/* The rest uses the boundary data of the last boundaries_set_time. */

/* From the traces. Writes the fluxes and, if asked, the face states. */
void scheme_convective_faces(const Scheme *scheme, double step_size, const FaceValues *faces,
                             bool with_states);

/* Writes the viscous face values of u, for all processes, on the viscous set. */
void scheme_viscous_faces(const Scheme *scheme, const Vec *u, const FaceValues *faces);

/* From u and its face values, writes div σ̂ on the viscous set. If `flux` is not NULL, adds σ̂ to
 * it there, by reference direction. */
void scheme_viscous_rate(const Scheme *scheme, const Vec *u, const FaceValues *faces, Vec *rate,
                         Vec *const *flux);

/* Sets the viscous parts of face values to 0. */
void clear_viscous_faces(const State *state, const FaceValues *faces);
