/* A case on another mesh of a convergence study. The fineness is the refinement ratio: the width
 * of the case's cells over that of this mesh's. */
#pragma once

#include "base/pool.h"
#include "case/case.h"

/* The nearest fineness that the mesh can have. A grid of rows and columns takes any number of
 * cells, and other meshes can only be halved. */
double level_nearest(const Case *settings, double fineness);

/* The fineness of the first level, if the sequence may begin up to two halvings below the case. */
double level_coarsest(const Case *settings);

typedef enum { MODEL_OF_THE_CASE, FULL_MODEL } LevelModel;

/* Adds the assignments for a fineness from level_nearest to those that `settings` was read with.
 * The caller checks the pool. */
Overrides level_overrides(const Case *settings, Overrides given, double fineness, LevelModel model,
                          Pool *pool);
