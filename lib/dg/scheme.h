/* The discretisation in space, with the memory that the stepper and the estimator share. All that
 * reads across a face is collective. */
#pragma once

#include "dg/convection.h"
#include "dg/diffusion.h"
#include "dg/source.h"

/* Each scratch array has room for nodal values or for face values, and the last two are the
 * scheme's faces.flux and faces.state too. None keeps anything from one stage of the solver to the
 * next. A step voids the state's reconstruction, and so works in that as well.
 *
 *                         implicit step     split step      estimator
 *     scratch[0]          rate of a solve   first rate      the middle of the step
 *     scratch[1]          likewise          increment       its imbalance
 *     scratch[2]          likewise          increment       σ̂ along ξ
 *     scratch[3]          likewise          diffused start  face fluxes, then σ̂ along η
 *     scratch[4]          work of a solve                   face states, or a rate
 *     state->faces.state  likewise
 *     state->faces.flux   face fluxes       face fluxes
 *
 * An explicit step and the bounds keep their rates in the first two. */
enum { SCRATCH_FACE_FLUX = 3, SCRATCH_FACE_STATE, SCRATCH_ARRAYS };

typedef struct {
  State *state; /* borrowed */
  Boundaries boundaries;
  Source source;
  ViscousSet set;
  Diffusion diffusion;
  Limiter limiter;
  Vec *traces;
  bool traces_are_current; /* they are those of state->u */
  FaceValues faces;        /* scratch; its viscous parts are 0 outside the viscous set */
  Vec *diffused;           /* nodal values; scratch, which the limiter uses too */
  Vec *scratch[SCRATCH_ARRAYS];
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

/* From the traces. One of the results may be NULL. */
void scheme_convective_faces(const Scheme *scheme, double step_size, Vec *flux, Vec *face_state);

/* Writes the viscous face values of these diffused variables, for all processes, on the viscous
 * set. It first runs `before` on the set's cell batches, which may make them. This and all that
 * uses it may spoil the traces there. */
void scheme_diffusive_faces(const Scheme *scheme, Vec *diffused, const FaceValues *faces,
                            Task before);

/* The same for u, whose diffused variables it leaves in the scheme. */
void scheme_viscous_faces(const Scheme *scheme, const Vec *u, const FaceValues *faces);

/* From diffused variables and their face values, adds the weight times div σ̂ to `rate`. If `flux`
 * is not NULL, adds the weight times σ̂ to it, by reference direction. */
typedef struct {
  const Scheme *scheme;
  Vec *diffused;
  const FaceValues *faces;
  double weight;
  Vec *rate, *const *flux;
} ViscousSweep;

/* On the set's cell batches. */
Task viscous_task(const ViscousSweep *sweep);

/* After scheme_viscous_faces: that, with a weight of 1, onto a rate of 0. */
void scheme_viscous_rate(const Scheme *scheme, const FaceValues *faces, Vec *rate,
                         Vec *const *flux);

/* The faces and the cells in one, with the scheme's own face values. */
void scheme_add_diffusion(const Scheme *scheme, Vec *diffused, double weight, Vec *rate,
                          Vec *const *flux);

/* Sets the viscous parts of face values to 0, in the listed face batches. */
void clear_viscous_faces(const State *state, const BatchList *list, const FaceValues *faces);
