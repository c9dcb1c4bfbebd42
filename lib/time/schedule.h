/* The times that steps land on exactly. */
#pragma once

#include "case/case.h"

/* The first such time after `time`, or infinity. A landing may also be a frame. */
double next_snapshot_or_end(const Case *settings, double time);
double next_landing(const Case *settings, double time);

/* The number of the snapshot or of the frame at this time, or -1 if there is none. */
int snapshot_at(const Case *settings, double time);
int frame_at(const Case *settings, double time);
