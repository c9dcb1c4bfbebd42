/* The times that steps land on exactly. */
#pragma once

#include "state/state.h"

/* The first snapshot, frame or end time after `time`; infinite if there is none. */
double next_landing(const Case *settings, double time);

/* The number of the snapshot or of the frame at this time, or -1 if there is none. */
int snapshot_at(const Case *settings, double time);
int frame_at(const Case *settings, double time);

/* Whether an estimate now counts in the sums, and a marking acts. They always do, unless the
 * markings choose when. Then they also do before each change of the mesh, and at each landing, so
 * that the states which a run keeps have their indicators. */
bool estimate_is_due(const State *state);
