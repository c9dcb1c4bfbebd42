#include "base/progress.h"

#include <math.h>
#include <stdio.h>
#include <time.h>
#include <unistd.h>

static const double QUIET_SECONDS = 1, REDRAW_SECONDS = 0.25;
static const char ERASE_REST_OF_LINE[] = "\033[K";

enum { MINUTE = 60, HOUR = 60 * MINUTE };

double wall_seconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

Progress progress_start(const Ranks *ranks) {
  const double now = wall_seconds();
  return (Progress){.wanted = ranks_lead(ranks) && isatty(STDERR_FILENO),
                    .started = now,
                    .due = now + QUIET_SECONDS};
}

void progress_update(Progress *progress, double time, double step, double done) {
  if (!progress->wanted || !(done > 0)) return;
  const double now = wall_seconds();
  if (now < progress->due) return;
  progress->due = now + REDRAW_SECONDS;
  progress->shown = true;
  const double left = ceil((now - progress->started) * (1 - done) / done);
  fprintf(stderr, "\rt = %.6g  step %.0f  %.0f%%  %.0f:%02.0f:%02.0f left%s", time, step,
          floor(100 * done), floor(left / HOUR), floor(fmod(left, HOUR) / MINUTE),
          fmod(left, MINUTE), ERASE_REST_OF_LINE);
}

void progress_end(Progress *progress) {
  if (progress->shown) fprintf(stderr, "\r%s", ERASE_REST_OF_LINE);
  progress->shown = false;
}
