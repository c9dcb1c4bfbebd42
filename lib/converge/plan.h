/* Which runs a ladder takes, and when it ends. */
#pragma once

#include "converge/sequence.h"

/* Called after each run. */
typedef void LadderWatcher(const Ladder *ladder);

/* Takes the runs that were asked for, or climbs until the accuracy is met. If it fails, the ladder
 * holds the runs that are complete. */
bool climb_to_the_end(Ladder *ladder, LadderWatcher *watch, Error *error);

/* In the last run. A measure that is not converging meets it only by a wide margin. */
bool accuracy_is_met(const Ladder *ladder, int measure);

/* The measure whose error in the last run is the largest share of its value. */
int worst_measure(const Ladder *ladder);

/* By the observed orders: how many times finer than the last run the accuracy needs the mesh. */
double refinement_needed(const Ladder *ladder);
