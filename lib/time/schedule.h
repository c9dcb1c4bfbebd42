/* The times that steps land on exactly. */
#pragma once

#include "case/case.h"

/* The first snapshot, frame or end time after `time`; infinite if there is none. */
double next_landing(const Case *settings, double time);

/* The number of the snapshot or of the frame at this time, or -1 if there is none. */
int snapshot_at(const Case *settings, double time);
int frame_at(const Case *settings, double time);
