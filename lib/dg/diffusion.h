/* The diffusive part of the scheme, for one process at a time and on the viscous set alone.
 *
 * Both schemes put a value p* of the diffused variables and a flux σ* on each face. A cell lifts
 * p* - p into its gradient, forms the flux of that, and takes the weak divergence with σ*.
 *
 *                       p*       σ*
 *     interior penalty  {p}      {ε̂ g(∇p)}·n - penalty [p]/h
 *     local dG          p⁻       (ε̂ g(lifted ∇p))⁺·n
 *
 * For given coefficients the operator is linear, and symmetric and negative in the inner product of
 * the mass matrix. */
#pragma once

#include "dg/boundary.h"
#include "dg/viscous_set.h"

/* What the scheme puts on the faces at one time, as face values. Fluxes leave the minus cell and
 * are per unit of the reference coordinate. With v_h they fix v̂ on the faces, f̂ and σ̂. */
typedef struct {
  Vec *state;        /* w */
  Vec *flux;         /* the convective flux */
  Vec *viscous_flux; /* with the penalty; without the work */
  Vec *diffused;     /* the diffused variables, for the lifted gradient; 0 between simple cells */
  Vec *work;         /* of the process that works, as one field */
} FaceValues;

typedef struct {
  double variables; /* that have been diffused, each time counting anew */
} DiffusionWork;

typedef struct {
  const ViscousSet *set;
  const Boundaries *boundaries;
  Vec *traces;         /* [cell batch][side][p, then the outward flux][component][point] */
  int trace_width;     /* Vecs from side to side */
  DiffusionWork *work; /* changes even where the rest is const */
} Diffusion;

/* Borrows the solution's traces if they have room, and then spoils them on the viscous set. */
bool diffusion_create(Diffusion *diffusion, const ViscousSet *set, const Boundaries *boundaries,
                      Vec *traces, Pool *pool, Error *error);

/* The components of one process within a larger array of nodal values. */
typedef struct {
  Vec *first;
  int width;       /* Vecs per batch */
  int first_batch; /* with which the array starts */
} Components;

static inline Components process_components(const State *state, int process, Vec *array) {
  return (Components){
      .first = &array[(size_t)state->physics.process[process].first * state->space->nodes],
      .width = state_cell_width(state)};
}

typedef struct {
  const Diffusion *diffusion;
  int process;
  Components p;     /* the diffused variables */
  bool homogeneous; /* takes all boundary data as 0 */
  /* Their viscous parts are used, and are 0 outside the viscous set. */
  const FaceValues *faces;
} DiffusionTerm;

/* Writes p* and σ*. Collective. It first runs `before` on the set's cell batches, so that task may
 * make p. */
void diffusion_face_values(const DiffusionTerm *term, Task before);

/* A term's divergence, and where it goes. All is added, times the weight. */
typedef struct {
  const DiffusionTerm *term;
  double weight;
  Components rate; /* div σ̂ */
  /* σ̂ at the nodes, as its fluxes through the lines ξ_d = const; or first = NULL. */
  Components flux[MAX_DIM];
  bool with_work; /* the same for p·σ̂, in the component after the last */
} Divergence;

/* From p, p* and σ*, on the set's cell batches. */
Task divergence_task(const Divergence *divergence);
