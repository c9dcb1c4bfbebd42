/* Threads. Each item of a sweep writes only its own results, and sums over items are added
 * afterwards in the items' order, so no result depends on the number of threads. */
#pragma once

/* Works on the items from `begin` up to `end`. */
typedef void Sweep(const void *arguments, int begin, int end);

/* Runs a sweep over `count` items, on several threads if it is long enough to gain from them.
 * `size` is about the number of Vecs that an item works on. */
void parallel_sweep(Sweep *sweep, const void *arguments, int count, int size);

int parallel_thread_count(void);
int parallel_thread_index(void);
