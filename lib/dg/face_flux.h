/* The numerical fluxes of convection, from the traces. */
#pragma once

#include "dg/boundary.h"
#include "state/kernel.h"

typedef struct {
  const State *state;
  const Boundaries *boundaries;
  Vec *traces;
  double step_size;         /* for Richtmyer's flux */
  Vec *flux, *face_state;   /* the results; one that is not wanted is NULL */
  const Vec *damping;       /* or NULL: by inner face batch, the share of HLL in the default flux */
  const BatchList *batches; /* of faces; NULL for all */
} FaceSweep;

/* Fetches the ghosts' traces. Collective. */
void face_fluxes(const FaceSweep *sweep);

/* On the listed batches, with the traces as they are. */
static inline Task face_flux_task(const FaceSweep *sweep) {
  return system_task(KERNEL_FACE_FLUX, sweep->state, sweep);
}

/* The kernel's work on a boundary. It calls the equations by pointer, which keeps the kernel small.
 */
void fill_outer_states(const Boundaries *boundaries, int batch, const Vec *inner, Vec *outer);
void impose_boundary_values(const Boundaries *boundaries, int batch, Vec *face_state);
