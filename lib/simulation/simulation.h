/* All that a state file holds: the state, and the parts that the phases of the adaptive loop keep
 * beside it. Each part is defined and advanced by its own folder. */
#pragma once

#include "adapt/marks.h"
#include "analysis/averaging.h"
#include "analysis/comparison.h"
#include "analysis/settling.h"
#include "estimate/bounds.h"
#include "estimate/estimate.h"

/* What a simulation holds. Each of the first five has all that those before it have. */
typedef enum {
  PHASE_MESH,          /* the case and the mesh */
  PHASE_SOLUTION,      /* the solution, its previous level, the model and the running sums */
  PHASE_RECONSTRUCTED, /* the reconstruction */
  PHASE_ESTIMATED,     /* the indicators */
  PHASE_MARKED,        /* the flags for refinement */
  PHASE_DIFFERENCE     /* a solution's time and model, with `difference` in place of the solution */
} Phase;

/* The arrays of the parts lie in the state's pool `arrays`. */
typedef struct {
  Phase phase;
  long mesh_changes; /* since it was made, for those who keep what rests on the space */
  State state;
  Controller controller;
  Reconstruction reconstruction;
  Indicators indicators;
  BoundSums bounds;
  Marks marks;
  Averages averages;
  Settling settling;
  Difference difference;
  Pool pool;
} Simulation;

/* At PHASE_MESH. It takes over the case and the mesh, even if it fails, and refuses a case that
 * does not fit the equations or the mesh. */
Simulation *simulation_create(Case *settings, Mesh *mesh, Error *error);
void simulation_destroy(Simulation *simulation);

/* Adds the space and every array, in place of any that it had. The caller fills them. Only
 * PHASE_DIFFERENCE must be set before. */
bool simulation_allocate(Simulation *simulation, Error *error);

/* Makes the present the start of the run: no step has been taken, and nothing has been summed. */
void simulation_forget_past(Simulation *simulation);

/* Brings it to PHASE_SOLUTION at `time`, by set_initial_solution. Collective. */
bool simulation_start(Simulation *simulation, FieldsAt *fields_at, void *context, double time,
                      Error *error);

/* Moves it to a mesh that mesh_adapt has made of its own, as cargo_pack says, and leaves it at
 * PHASE_SOLUTION, as its own previous level. The mesh is taken over even on failure, which leaves
 * the simulation as it was. Collective. */
bool simulation_move(Simulation *simulation, Mesh *mesh, double viscous_cost, Error *error);

/* The same for new batches on the mesh that it has, by a class for each cell. */
bool simulation_regroup(Simulation *simulation, const CellClass *class_of, Error *error);

static inline bool simulation_holds(const Simulation *simulation, Phase phase) {
  return simulation->phase >= phase && simulation->phase != PHASE_DIFFERENCE;
}

/* Refuses one that lacks what `needed` brings, and names the tool to run first. */
bool simulation_require(const Simulation *simulation, Phase needed, Error *error);
