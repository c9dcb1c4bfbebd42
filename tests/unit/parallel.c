/* Sweeps and reductions on threads. */
#include "base/parallel.h"

#include <omp.h>
#include <stdatomic.h>
#include <unistd.h>

#include "base/sum.h"
#include "check.h"

enum { ITEMS = 20011, SKIPPED = 7, MOST_THREADS = 7 };

static int value[ITEMS];

static void add_item(const void *arguments, int begin, int end) {
  (void)arguments;
  for (int item = begin; item < end; item++) value[item] += item;
}

static void multiply(const void *factor, int begin, int end) {
  for (int item = begin; item < end; item++) value[item] *= *(const int *)factor;
}

static void check_sequence(int threads) {
  for (int item = 0; item < ITEMS; item++) value[item] = 1;
  parallel_sweep(
      IN_TURN({add_item, NULL, 1}, NO_TASK, IN_TURN({multiply, &(int){3}, 4}, {add_item, NULL, 2})),
      SKIPPED, ITEMS);
  int wrong = 0;
  for (int item = 0; item < ITEMS; item++)
    wrong += value[item] != (item < SKIPPED ? 1 : 3 + 4 * item);
  CHECK(wrong == 0, "%d items are wrong on %d threads", wrong, threads);
}

TEST(each_item_passes_once_through_each_task_in_turn) {
  for (int threads = 1; threads <= MOST_THREADS; threads++) {
    omp_set_num_threads(threads);
    check_sequence(threads);
  }
}

TEST(a_sweep_is_whole_when_it_gets_fewer_threads_than_it_asks_for) {
  const int levels = omp_get_max_active_levels();
  omp_set_num_threads(MOST_THREADS);
  omp_set_max_active_levels(0);
  check_sequence(1);
  omp_set_max_active_levels(levels);
}

static atomic_int items_done;

/* The first chunk waits for all the others, or for a minute. */
static void hold_up_the_first(const void *arguments, int begin, int end) {
  (void)arguments;
  for (int waited = 0; begin == 0 && items_done < ITEMS - end && waited < 60000; waited++)
    usleep(1000);
  if (begin == 0) value[0] = items_done + end;
  items_done += end - begin;
}

TEST(a_thread_that_is_held_up_has_its_items_taken_by_another) {
  omp_set_num_threads(2);
  PARALLEL(ITEMS, {hold_up_the_first, NULL, 1});
  CHECK(value[0] == ITEMS, "only %d items were done", value[0]);
}

/* The large terms cancel, and a plain sum would lose the small ones. */
TEST(reductions_are_exact_for_any_count_and_any_number_of_threads) {
  enum { STRIDE = 3, MOST = 70001 };
  static Vec partial[MOST * STRIDE];
  for (int k = 0; k < MOST; k++) {
    partial[k * STRIDE] = vec_of(k + 1);
    partial[k * STRIDE + 1] = (Vec){0x1p60, -0x1p60};
    if (k % 2) partial[k * STRIDE + 1] = (Vec){1};
    partial[k * STRIDE + 2] = vec_of(NAN);
  }
  static const int counts[] = {0, 1, 256, 257, 5000, MOST};
  for (int threads = 1; threads <= 3; threads++)
    for (size_t c = 0; c < sizeof counts / sizeof *counts; c++) {
      const int count = counts[c];
      omp_set_num_threads(threads);
      double total[2];
      reduce_sums(NULL, partial, count, STRIDE, 2, total);
      CHECK(total[0] == LANES * (count + 1.0) * count / 2, "%d: %.17g", count, total[0]);
      CHECK(total[1] == floor(count / 2.0), "%d: %.17g", count, total[1]);
      const double largest = reduce_max(NULL, partial, count, STRIDE);
      CHECK(largest == (count > 0 ? count : -HUGE_VAL), "%d: %g", count, largest);
    }
}
