/* Which runs a mesh sequence takes, and when it ends. */
#pragma once

#include "converge/sequence.h"

/* Called after each run. */
typedef void SequenceWatcher(const MeshSequence *sequence);

/* Takes the runs that were asked for, or refines until the accuracy is met. If it fails, the
 * sequence holds the runs that are complete. */
bool run_all_levels(MeshSequence *sequence, SequenceWatcher *watch, Error *error);

/* In the last run. A measure that is not converging meets it only by a wide margin. */
bool accuracy_is_met(const MeshSequence *sequence, int measure);

/* The measure whose error in the last run is the largest share of its value. */
int worst_measure(const MeshSequence *sequence);

/* By the observed orders: how many times finer than the last run the accuracy needs the mesh. */
double refinement_needed(const MeshSequence *sequence);
