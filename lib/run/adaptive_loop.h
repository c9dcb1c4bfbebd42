/* The phases of the adaptive loop, on one simulation and with the memory that they work in.
 * dyma-run and the small tools call these same functions. The memory carries nothing from one call
 * to the next that changes a result, so a state may be written and read back between any two. On a
 * piece of a mesh they are collective. */
#pragma once

#include "run/profile.h"
#include "simulation/simulation.h"

typedef struct AdaptiveLoop AdaptiveLoop;

/* Borrows a simulation at PHASE_SOLUTION or later. Only the loop may change it from then on. */
AdaptiveLoop *loop_create(Simulation *simulation, Error *error);
void loop_destroy(AdaptiveLoop *loop);

/* The loop books its own phases here, and its caller the start and the record. */
Profile *loop_profile(AdaptiveLoop *loop);

/* For the steady solve and the checks of a result. It lasts as long as the space. */
Scheme *loop_scheme(AdaptiveLoop *loop);

/* One step, which does not pass `until`, a snapshot, a frame or the end time, and lands exactly on
 * whichever it reaches. Leaves PHASE_SOLUTION. It may first batch the cells anew, and under MPI
 * share them out afresh, and so replace the state's space and mesh. After a failure the state is
 * the last good one, or that in which the instability was found. */
bool loop_step(AdaptiveLoop *loop, double until, Error *error);

/* From PHASE_SOLUTION or later to PHASE_RECONSTRUCTED. */
bool loop_reconstruct(AdaptiveLoop *loop, Error *error);

/* From PHASE_RECONSTRUCTED or later to PHASE_ESTIMATED. Advances E_M and E_D from the time of the
 * last estimate. */
bool loop_estimate(AdaptiveLoop *loop, Error *error);

/* The references and `fixed` do without indicators. */
static inline Phase marking_needs(const Case *settings) {
  const bool adapts = marking_adapts(settings->adapt.model) || settings->adapt.mesh != REFINE_NONE;
  return adapts ? PHASE_ESTIMATED : PHASE_SOLUTION;
}

/* Sets the model for the next step and, from PHASE_ESTIMATED, the flags of PHASE_MARKED. The state
 * has at least the phase of marking_needs. */
void loop_mark(AdaptiveLoop *loop);

/* Carries out the flags, if any is set: the state then has a new mesh and space, and is at
 * PHASE_SOLUTION. After a failure the loop can only be destroyed. */
bool loop_refine(AdaptiveLoop *loop, Error *error);
