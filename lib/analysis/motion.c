#include "analysis/motion.h"

#include "state/kernel.h"

void measure_motion(const MotionSweep *sweep, double total[MOTION_SUMS]) {
  const Space *space = sweep->state->space;
  PARALLEL(space->batches, system_task(KERNEL_MOTION, sweep->state, sweep));
  reduce_sums(space_ranks(space), sweep->partial, space->batches, MOTION_SUMS, MOTION_SUMS, total);
}
