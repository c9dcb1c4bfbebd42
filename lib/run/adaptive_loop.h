/* The stages of the adaptive loop, on one state and with the memory that they work in. dyma-run
 * and the small tools call these same functions. The memory carries nothing from one call to the
 * next that changes a result, so a state may be written and read back between any two. On a piece
 * of a mesh they are collective. */
#pragma once

#include "run/profile.h"
#include "scheme/scheme.h"

typedef struct Solver Solver;

/* Borrows a state at STAGE_SOLUTION or later. Only the solver may change it from then on. */
Solver *solver_create(State *state, Error *error);
void solver_destroy(Solver *solver);

/* The solver books its own stages here, and its caller the start and the record. */
Profile *solver_profile(Solver *solver);

/* For the steady solve and the checks of a result. It lasts as long as the mesh. */
Scheme *solver_scheme(Solver *solver);

/* One step, which does not pass `until`, a snapshot, a frame or the end time, and lands exactly on
 * whichever it reaches. Leaves STAGE_SOLUTION. Under MPI it may first share the cells out
 * afresh, and so replace the state's mesh and space. After a failure the state is the last good
 * one, or that in which the instability was found. */
bool solver_step(Solver *solver, double until, Error *error);

/* From STAGE_SOLUTION or later to STAGE_RECONSTRUCTED. */
bool solver_reconstruct(Solver *solver, Error *error);

/* From STAGE_RECONSTRUCTED or later to STAGE_ESTIMATED. Advances E_M and E_D from the time of the
 * last estimate. */
bool solver_estimate(Solver *solver, Error *error);

/* Sets the model for the next step and, from STAGE_ESTIMATED, the flags of STAGE_MARKED. The state
 * has at least the stage of marking_needs. */
void solver_mark(Solver *solver);

/* Carries out the flags, if any is set: the state then has a new mesh and space, and is at
 * STAGE_SOLUTION. After a failure the solver can only be destroyed. */
bool solver_refine(Solver *solver, Error *error);
