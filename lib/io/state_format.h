/* The one table of what a state file holds. Reading and writing both follow it. The files of every
 * release must stay readable, so a new row is `optional` or has a `stand_in`. */
#pragma once

#include "io/variable.h"
#include "simulation/simulation.h"

/* Global attributes. Each boundary's name is followed by a newline. */
#define PHASE_ATTRIBUTE "stage"
#define BOUNDARIES_ATTRIBUTE "boundary_names"

/* UGRID wants the shape of each volume. */
#define CELL_SHAPE "cell_shape"

/* The endings, after a field's name, of its nodal values and of its StepMean. */
#define NODES_SUFFIX "_nodes"
#define MIDDLE_SUFFIX "_step_middle"
#define MEAN_SUFFIX "_step_diffused"

/* A file has this variable if it has averages. */
#define AVERAGED_TIME "averaged_time"

enum { MAX_VARIABLES = 160 + 3 * MAX_QUANTITIES };

typedef struct {
  int count;
  Variable of[MAX_VARIABLES];
} Variables;

const char *phase_name(Phase phase);

/* These append to the list. Its variables point into the mesh and the simulation. */
/* A piece is only written, with the numbers that its vertices have in the whole. */
void list_mesh_variables(Variables *list, const Mesh *mesh, const GlobalIndex *vertex_number);

/* What a refined mesh adds; nothing for another. */
void list_root_variables(Variables *list, const Mesh *mesh);
void list_leaf_variables(Variables *list, const Mesh *mesh);

/* All else that a state of its phase holds. */
void list_state_variables(Variables *list, Simulation *simulation);

/* And what it adds once it has averages over time. */
void list_average_variables(Variables *list, Simulation *simulation);
