#include "time/schedule.h"

#include <math.h>

/* Times that differ by less than this share are one time: 3 × 0.1 is the snapshot at 0.3. */
static const double SAME = 1e-12;

static bool same_time(double a, double b) { return fabs(a - b) <= SAME * fmax(a, b); }

double next_snapshot_or_end(const Case *settings, double time) {
  const double after = time * (1 + SAME), end = settings->time.end;
  double next = end > time ? end : HUGE_VAL;
  const Numbers snapshots = settings->time.snapshots;
  for (int k = 0; k < snapshots.count; k++)
    if (snapshots.value[k] > after && !same_time(snapshots.value[k], end))
      next = fmin(next, snapshots.value[k]);
  return next;
}

double next_landing(const Case *settings, double time) {
  const double next = next_snapshot_or_end(settings, time);
  const double interval = settings->output.frame_interval;
  if (isnan(interval)) return next;
  const double frame = (floor(time * (1 + SAME) / interval) + 1) * interval;
  return frame < next * (1 - SAME) ? frame : next;
}

int snapshot_at(const Case *settings, double time) {
  for (int k = 0; k < settings->time.snapshots.count; k++)
    if (same_time(settings->time.snapshots.value[k], time)) return k;
  return -1;
}

int frame_at(const Case *settings, double time) {
  const double interval = settings->output.frame_interval;
  if (isnan(interval)) return -1;
  const double frame = round(time / interval);
  return same_time(frame * interval, time) ? (int)frame : -1;
}
