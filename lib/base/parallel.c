#include "base/parallel.h"

#include <omp.h>

/* A few microseconds of work, which is what it costs to wake a thread and wait for it. */
enum { LEAST_SHARE = 2000 };

void parallel_sweep(Sweep *sweep, const void *arguments, int count, int size) {
  const long shares = (long)count * size / LEAST_SHARE;
  const int threads = shares < parallel_thread_count() ? (int)shares : parallel_thread_count();
  if (threads < 2) {
    sweep(arguments, 0, count);
    return;
  }
#pragma omp parallel num_threads(threads)
  {
    const long team = omp_get_num_threads();
    const long rank = omp_get_thread_num();
    sweep(arguments, (int)(count * rank / team), (int)(count * (rank + 1) / team));
  }
}

int parallel_thread_count(void) { return omp_get_max_threads(); }

int parallel_thread_index(void) { return omp_get_thread_num(); }
