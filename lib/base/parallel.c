/* Each thread has the same stretch of the items in every sweep, and so finds them in its cache. One
 * that finishes early takes chunks from the far ends of its neighbours' stretches: neither the work
 * nor the speed of the cores is ever quite even. */
#include "base/parallel.h"

#include <omp.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdlib.h>

#include "base/cgroup.h"
#include "base/vec.h"

enum {
  /* In Vecs: a few microseconds, which is what it costs to wake a thread and wait for it. */
  LEAST_SHARE = 2000,
  /* In Vecs. With all the arrays of a sequence, a chunk fits a level 2 cache of 256 KiB. */
  CHUNK = 512 * VECS_PER_LINE,
  MOST_THREADS = 256,
  MOST_HELPED = 3 /* a look at every other thread would cost more than it saves */
};

typedef struct {
  int begin, end;
} Stretch;

/* What is left of a thread's stretch. */
typedef struct {
  _Alignas(CACHE_LINE) _Atomic Stretch left;
} Share;

/* Takes a chunk off one end of a stretch. */
static Stretch cut_chunk(Task task, Stretch *stretch, bool from_back) {
  const int left = stretch->end - stretch->begin, most = 1 + CHUNK / (task.size + 1);
  const int length = left < most ? left : most;
  if (from_back) {
    stretch->end -= length;
    return (Stretch){stretch->end, stretch->end + length};
  }
  stretch->begin += length;
  return (Stretch){stretch->begin - length, stretch->begin};
}

static void work_off(Task task, Share *share, bool from_back) {
  Stretch seen = atomic_load(&share->left);
  while (seen.begin < seen.end) {
    Stretch rest = seen;
    const Stretch chunk = cut_chunk(task, &rest, from_back);
    if (!atomic_compare_exchange_weak(&share->left, &seen, rest)) continue;
    task_run(task, chunk.begin, chunk.end);
    seen = rest;
  }
}

static void run_on_threads(Task task, Stretch all, int threads) {
  Share share[MOST_THREADS];
  const long items = all.end - all.begin;
  for (int t = 0; t < threads; t++)
    atomic_init(&share[t].left, ((Stretch){all.begin + (int)(items * t / threads),
                                           all.begin + (int)(items * (t + 1) / threads)}));
    /* A loop, because OpenMP may give fewer threads than were asked for. */
#pragma omp parallel for num_threads(threads) schedule(static)
  for (int t = 0; t < threads; t++)
    for (int k = 0; k < threads && k <= MOST_HELPED; k++)
      work_off(task, &share[(t + threads - k) % threads], k > 0);
}

static int threads_for(long work) {
  const long shares = work / LEAST_SHARE < MOST_THREADS ? work / LEAST_SHARE : MOST_THREADS;
  return shares > 1 && shares > omp_get_max_threads() ? omp_get_max_threads() : (int)shares;
}

void parallel_sweep(Task task, int begin, int end) {
  Stretch all = {begin, end};
  const int threads = threads_for((long)(end - begin) * task.size);
  if (threads > 1) {
    run_on_threads(task, all, threads);
    return;
  }
  while (all.begin < all.end) {
    const Stretch chunk = cut_chunk(task, &all, false);
    task_run(task, chunk.begin, chunk.end);
  }
}

/* This thread's part of each front. */
static void run_fronts(Task task, Fronts fronts, FrontOrder order, int thread, int threads) {
  for (int turn = 0; turn < fronts.count; turn++) {
    const int *start = &fronts.start[order == FIRST_TO_LAST ? turn : fronts.count - 1 - turn];
    const long items = start[1] - start[0];
    task_run(task, start[0] + (int)(items * thread / threads),
             start[0] + (int)(items * (thread + 1) / threads));
    if (threads == 1) continue;
#pragma omp barrier
  }
}

/* Threads that are awake meet in a fraction of the time that it takes to wake them. */
void parallel_fronts(Task task, Fronts fronts, FrontOrder order) {
  enum { CHEAPER = 16 };
  if (fronts.count == 0) return;
  const int threads =
      threads_for(CHEAPER * (long)fronts.start[fronts.count] * task.size / fronts.count);
  if (threads <= 1) {
    run_fronts(task, fronts, order, 0, 1);
    return;
  }
#pragma omp parallel num_threads(threads)
  run_fronts(task, fronts, order, omp_get_thread_num(), omp_get_num_threads());
}

static void run_sequence(const void *arguments, int begin, int end) {
  const Sequence *sequence = arguments;
  for (int k = 0; k < sequence->count; k++) task_run(sequence->tasks[k], begin, end);
}

Task sequence_task(const Sequence *sequence) {
  if (sequence->count == 1) return sequence->tasks[0];
  int size = 0;
  for (int k = 0; k < sequence->count; k++) size += sequence->tasks[k].size;
  return (Task){run_sequence, sequence, size};
}

/* OpenMP counts the cores that the process may run on, and a quota leaves it all of them. It is
 * rounded down, since all threads wait for one that the kernel has paused. */
void parallel_keep_to_quota(void) {
  if (getenv("OMP_NUM_THREADS") || omp_get_max_threads() == 1) return;
  const double cores = cgroup_cores(OWN_GROUPS);
  if (cores < omp_get_max_threads()) omp_set_num_threads(cores < 1 ? 1 : (int)cores);
}
