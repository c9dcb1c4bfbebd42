/* Solves capacity (p - p*) = γ div σ̂(p) by conjugate gradients in the inner product of the mass
 * matrix, preconditioned by one number per cell. */
#include "time/implicit.h"

#include <float.h>

#include "dg/nodal.h"

/* What a sweep sums over a batch. */
enum { SUM_MAIN, SUM_INCREMENT, SUM_SOLUTION, SUM_COUNT };

bool implicit_create(Implicit *implicit, Scheme *scheme, Pool *pool, Error *error) {
  const State *state = scheme->state;
  const size_t batches = state->space->batches;
  const size_t one = batches * state->space->nodes,
               all = one * state->physics.process[VISCOSITY].count;
  /* With enough fields, the last two scratch arrays have room for all four vectors. */
  Vec *const *spare = &scheme->scratch[SCRATCH_ARRAYS - 2];
  const bool packed = 2 * all <= state_nodal_size(state);
  *implicit = (Implicit){scheme,
                         packed ? spare[0] + all : POOL_RESERVE(pool, Vec, one),
                         spare[0],
                         spare[1],
                         packed ? spare[1] + all : POOL_RESERVE(pool, Vec, all),
                         POOL_RESERVE(pool, Vec, batches),
                         POOL_RESERVE(pool, Vec, batches * SUM_COUNT)};
  return pool_check(pool, error);
}

typedef struct {
  const Implicit *implicit;
  int process;
  double gamma;
  const Vec *guess;
  double factor; /* α or β */
} Iteration;

/* One batch of the system. Vectors are [component][node]. */
typedef struct {
  Vec *p, *residual, *direction, *image;
  const Vec *capacity; /* by node */
  Vec *preconditioner, *sum;
  size_t offset; /* of p in an array of nodal values */
  int batch;
} Rows;

POINTWISE Rows rows_of(Spec spec, const Iteration *iteration, int item) {
  const Implicit *implicit = iteration->implicit;
  const State *state = implicit->scheme->state;
  const int batch = implicit->scheme->set.cells.batch[item];
  const size_t own = nodal_offset(spec, batch);
  const size_t offset = (size_t)batch * state_cell_width(state) +
                        state->physics.process[iteration->process].first * spec.nodes;
  return (Rows){&implicit->scheme->diffused[offset],
                &implicit->residual[own],
                &implicit->direction[own],
                &implicit->image[own],
                &implicit->capacity[(size_t)batch * spec.nodes],
                &implicit->preconditioner[item],
                &implicit->partial[SUM_COUNT * item],
                offset,
                batch};
}

/* ∫ a·b over the cells of a batch. */
KERNEL Vec inner_product(Spec spec, const Iteration *iteration, int batch, const Vec *a,
                         const Vec *b) {
  const Space *space = iteration->implicit->scheme->state->space;
  Metrics metrics;
  space_metrics(space, batch, &metrics);
  Vec sum = vec_of(0);
  for (int node = 0; node < spec.nodes; node++) {
    Vec product = a[node] * b[node];
    if (spec.fields == 2) product += a[spec.nodes + node] * b[spec.nodes + node];
    sum += space->weight[node] * metrics_at(&metrics, node)->jacobian * product;
  }
  return vec_where(space_real_lanes(space, batch), sum);
}

/* Moves p by the guess, and starts the residual with what that costs. */
KERNEL void start_batch(Spec spec, const Iteration *iteration, int item) {
  const Rows rows = rows_of(spec, iteration, item);
  const Vec stiffness = iteration->implicit->scheme->set.stiffness[iteration->process][rows.batch];
  Vec capacity = vec_of(0), whole[MAX_DIM * MAX_NODES];
  for (int node = 0; node < spec.nodes; node++) {
    capacity += rows.capacity[node];
    UNROLLED (c, spec.fields) {
      const int k = c * spec.nodes + node;
      const Vec increment =
          iteration->guess ? iteration->gamma * iteration->guess[rows.offset + k] : vec_of(0);
      whole[k] = rows.capacity[node] * rows.p[k];
      rows.p[k] += increment / rows.capacity[node];
      rows.residual[k] = -increment;
      rows.direction[k] = vec_of(0);
    }
  }
  capacity /= spec.nodes;
  *rows.preconditioner = 1 / (capacity + 0.5 * iteration->gamma * stiffness);
  rows.sum[SUM_INCREMENT] = *rows.preconditioner * inner_product(spec, iteration, rows.batch,
                                                                 rows.residual, rows.residual);
  rows.sum[SUM_SOLUTION] =
      vec_where(vec_positive(stiffness),
                *rows.preconditioner * inner_product(spec, iteration, rows.batch, whole, whole));
}
SWEEP_BY_COMPONENTS(start_batch)

/* Goes α along the direction, and measures the residual. */
KERNEL void advance_batch(Spec spec, const Iteration *iteration, int item) {
  const Rows rows = rows_of(spec, iteration, item);
  for (int k = 0; k < spec.fields * spec.nodes && iteration->factor != 0; k++) {
    rows.p[k] += iteration->factor * rows.direction[k];
    rows.residual[k] -= iteration->factor * rows.image[k];
  }
  rows.sum[SUM_MAIN] = *rows.preconditioner *
                       inner_product(spec, iteration, rows.batch, rows.residual, rows.residual);
}
SWEEP_BY_COMPONENTS(advance_batch)

/* The next direction, and the part of its image that the capacity gives. */
KERNEL void turn_batch(Spec spec, const Iteration *iteration, int item) {
  const Rows rows = rows_of(spec, iteration, item);
  UNROLLED (c, spec.fields)
    for (int node = 0; node < spec.nodes; node++) {
      const int k = c * spec.nodes + node;
      rows.direction[k] =
          *rows.preconditioner * rows.residual[k] + iteration->factor * rows.direction[k];
      rows.image[k] = rows.capacity[node] * rows.direction[k];
    }
}
SWEEP_BY_COMPONENTS(turn_batch)

KERNEL void curvature_batch(Spec spec, const Iteration *iteration, int item) {
  const Rows rows = rows_of(spec, iteration, item);
  rows.sum[SUM_MAIN] = inner_product(spec, iteration, rows.batch, rows.direction, rows.image);
}
SWEEP_BY_COMPONENTS(curvature_batch)

static double summed(const Implicit *implicit, int which) {
  const Scheme *scheme = implicit->scheme;
  return reduce_sum(space_ranks(scheme->state->space), &implicit->partial[which],
                    scheme->set.cells.count, SUM_COUNT);
}

static void add_diffusion(const Iteration *iteration, Components of, bool homogeneous,
                          Divergence into) {
  const Scheme *scheme = iteration->implicit->scheme;
  const DiffusionTerm term = {&scheme->diffusion, iteration->process, of, homogeneous,
                              &scheme->faces};
  diffusion_face_values(&term);
  diffusion_divergence(&term, &into);
}

static bool conjugate_gradients(Iteration iteration) {
  const Implicit *implicit = iteration.implicit;
  const State *state = implicit->scheme->state;
  const Space *space = state->space;
  const int components = state->physics.process[iteration.process].count;
  const int width = components * space->nodes;
  const int count = implicit->scheme->set.cells.count;

  start_batch_sweep(space, components, &iteration, count);
  add_diffusion(&iteration,
                process_components(state, iteration.process, implicit->scheme->diffused), false,
                (Divergence){iteration.gamma, .rate = {implicit->residual, width}});
  advance_batch_sweep(space, components, &iteration, count);
  double residual = summed(implicit, SUM_MAIN), last_residual = HUGE_VAL;
  /* All are squares. Nothing is gained below the rounding error of the solution itself. */
  const double tolerance = state->settings->scheme.solver_tol;
  const double goal = fmax(tolerance * tolerance * fmax(residual, summed(implicit, SUM_INCREMENT)),
                           DBL_EPSILON * DBL_EPSILON * summed(implicit, SUM_SOLUTION));
  /* Without rounding it would take no more iterations than there are unknowns. */
  const long most = 100 + 10L * mesh_whole(state->mesh)->cell_count * width;
  for (long k = 0; k < most && residual > goal; k++) {
    iteration.factor = residual / last_residual;
    turn_batch_sweep(space, components, &iteration, count);
    add_diffusion(&iteration, (Components){implicit->direction, width}, true,
                  (Divergence){-iteration.gamma, .rate = {implicit->image, width}});
    curvature_batch_sweep(space, components, &iteration, count);
    iteration.factor = residual / summed(implicit, SUM_MAIN);
    if (!(iteration.factor > 0)) return false;
    advance_batch_sweep(space, components, &iteration, count);
    last_residual = residual;
    residual = summed(implicit, SUM_MAIN);
  }
  return residual <= goal;
}

bool implicit_solve(const Implicit *implicit, double gamma, const Vec *guess, Vec *rate) {
  const Scheme *scheme = implicit->scheme;
  const State *state = scheme->state;
  const BatchList *cells = &scheme->set.cells;
  nodal_combine(state, cells, rate, NULL, 0);
  for (int p = 0; p < state->physics.process_count; p++) {
    const Process *process = &state->physics.process[p];
    if (process->coefficient == 0) continue;
    if (p > 0) COMBINE(state, cells, scheme->diffused, {1, state->u}, {gamma, rate});
    nodal_diffused(state, cells, p > 0 ? scheme->diffused : state->u, scheme->diffused,
                   &(Capacity){p, implicit->capacity});
    const Iteration iteration = {implicit, p, gamma, guess, 0};
    if (!conjugate_gradients(iteration)) return false;
    add_diffusion(&iteration, process_components(state, p, scheme->diffused), false,
                  (Divergence){1, process_components(state, p, rate), .with_work = process->works});
  }
  COMBINE(state, cells, state->u, {1, state->u}, {gamma, rate});
  return true;
}
