/* Threads. Each item of a sweep writes only its own results, and sums over items are added
 * afterwards in a fixed order, so no result depends on the number of threads or on which of them
 * takes an item. */
#pragma once

/* Works on the items from `begin` up to `end`. */
typedef void Sweep(const void *arguments, int begin, int end);

/* A sweep with its arguments, which it borrows. A zeroed Task does nothing. */
typedef struct {
  Sweep *sweep;
  const void *arguments;
  int size; /* about the number of Vecs that an item works on */
} Task;

#define NO_TASK ((Task){0})

/* On this thread. */
static inline void task_run(Task task, int begin, int end) {
  if (task.sweep) task.sweep(task.arguments, begin, end);
}

/* Runs a task on the items from `begin` up to `end`, a chunk at a time, and on several threads if
 * there is enough work to gain from them. */
void parallel_sweep(Task task, int begin, int end);

typedef struct {
  const Task *tasks;
  int count;
} Sequence;

/* A chunk passes through all the tasks while it is in the cache. So each may use what those before
 * it made of the same item, but of no other. */
Task sequence_task(const Sequence *sequence);

/* The same, with the tasks written out. It lasts to the end of the block that it is made in. */
#define IN_TURN(...)                                                                               \
  sequence_task(&(Sequence){(const Task[]){__VA_ARGS__},                                           \
                            (int)(sizeof((const Task[]){__VA_ARGS__}) / sizeof(Task))})

/* Runs tasks in turn on the items from 0 up to `items`. */
#define PARALLEL(items, ...) parallel_sweep(IN_TURN(__VA_ARGS__), 0, items)

/* Items in fronts, of which front k has those from start[k] up to start[k + 1]. An item may use
 * what was made of the fronts that are taken before its own. */
typedef struct {
  int count;
  const int *start;
} Fronts;

typedef enum { FIRST_TO_LAST, LAST_TO_FIRST } FrontOrder;

/* Runs a task on one front after another, on several threads if they are wide enough. */
void parallel_fronts(Task task, Fronts fronts, FrontOrder order);

/* Takes no more threads than a container's CPU quota has cores, unless OMP_NUM_THREADS is set. */
void parallel_keep_to_quota(void);
