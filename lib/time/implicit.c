/* Solves capacity (p - p*) = γ div σ̂(p) by conjugate gradients in the inner product of the mass
 * matrix, preconditioned by one number per cell.
 *
 * The norm of the next residual r - α A d follows from products of r and A d, which are summed
 * together with d·A d. So an iteration has one reduction, and two sweeps over the cells. */
#include "time/implicit.h"

#include <float.h>

#include "state/nodal.h"

/* What is summed over a batch, where P is the preconditioner. */
enum {
  SUM_RESIDUAL,  /* r·P r */
  SUM_CURVATURE, /* d·A d */
  SUM_MIXED,     /* r·P A d */
  SUM_IMAGE,     /* A d·P A d */
  SUM_COUNT
};

/* At the start there is no direction, and its places hold v·P v for two other vectors v. */
enum {
  SUM_INCREMENT = SUM_RESIDUAL + 1, /* the guess */
  SUM_SOLUTION,                     /* capacity × p* */
  FIRST_SUM_COUNT
};

typedef struct {
  const Scheme *scheme;
  Vec *diffused;
  Vec *capacity;                     /* [cell batch][node], of one process */
  Vec *residual, *direction, *image; /* of conjugate gradients, for one process */
  Vec *preconditioner, *partial;     /* by listed batch */
} Implicit;

static Implicit implicit_in(Arena *arena, const Scheme *scheme, Vec *diffused) {
  const State *state = scheme->state;
  const size_t batches = state->space->batches, nodes = batches * state->space->nodes;
  Implicit implicit = {.scheme = scheme, .diffused = diffused};
  implicit.residual = arena_take(arena, nodes * state->physics.widest_process);
  implicit.direction = arena_take(arena, nodes * state->physics.widest_process);
  implicit.image = arena_take(arena, nodes * state->physics.widest_process);
  implicit.capacity = arena_take(arena, nodes);
  implicit.partial = arena_take(arena, batches * SUM_COUNT);
  implicit.preconditioner = arena_take(arena, batches);
  return implicit;
}

typedef struct {
  const Implicit *implicit;
  int process;
  double gamma;
  const Vec *guess;
  double alpha, beta; /* of the last direction: the step along it that is still due, and its part in
                         the next */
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
  return (Rows){.p = &implicit->diffused[offset],
                .residual = &implicit->residual[own],
                .direction = &implicit->direction[own],
                .image = &implicit->image[own],
                .capacity = &implicit->capacity[(size_t)batch * spec.nodes],
                .preconditioner = &implicit->preconditioner[item],
                .sum = &implicit->partial[SUM_COUNT * item],
                .offset = offset,
                .batch = batch};
}

/* The diagonal of the mass matrix; 0 in spare lanes. */
typedef struct {
  Vec at[MAX_NODES];
} Mass;

KERNEL void find_mass(Spec spec, const Iteration *iteration, int batch, Mass *mass) {
  const Space *space = iteration->implicit->scheme->state->space;
  const Mask real = space_real_lanes(space, batch);
  Metrics metrics;
  space_metrics(space, batch, &metrics);
  for (int node = 0; node < spec.nodes; node++)
    mass->at[node] = vec_where(real, space->weight[node] * metrics_at(&metrics, node)->jacobian);
}

/* ∫ a·b over the cells of a batch. */
KERNEL Vec inner_product(Spec spec, const Mass *mass, const Vec *a, const Vec *b) {
  Vec sum = vec_of(0);
  for (int node = 0; node < spec.nodes; node++) {
    Vec product = a[node] * b[node];
    UNROLLED (c, spec.fields - 1)
      product += a[(c + 1) * spec.nodes + node] * b[(c + 1) * spec.nodes + node];
    sum += mass->at[node] * product;
  }
  return sum;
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
  Mass mass;
  find_mass(spec, iteration, rows.batch, &mass);
  rows.sum[SUM_INCREMENT] =
      *rows.preconditioner * inner_product(spec, &mass, rows.residual, rows.residual);
  rows.sum[SUM_SOLUTION] = vec_where(
      vec_positive(stiffness), *rows.preconditioner * inner_product(spec, &mass, whole, whole));
}
SPECIALISE_BY_RANK(start_batch, cg_start);

KERNEL void residual_batch(Spec spec, const Iteration *iteration, int item) {
  const Rows rows = rows_of(spec, iteration, item);
  Mass mass;
  find_mass(spec, iteration, rows.batch, &mass);
  rows.sum[SUM_RESIDUAL] =
      *rows.preconditioner * inner_product(spec, &mass, rows.residual, rows.residual);
}
SPECIALISE_BY_RANK(residual_batch, cg_residual);

POINTWISE bool worth_prefetching(const Iteration *iteration, int item) {
  const ViscousSet *set = &iteration->implicit->scheme->set;
  return set->exceeds_cache && item < set->cells.count;
}

KERNEL void prefetch_rows(Spec spec, const Iteration *iteration, int item) {
  if (!worth_prefetching(iteration, item)) return;
  const Rows rows = rows_of(spec, iteration, item);
  const Vec *const vectors[] = {rows.p, rows.residual, rows.direction, rows.image};
  UNROLLED (k, 4) vec_prefetch(vectors[k], spec.fields * spec.nodes);
  vec_prefetch(rows.capacity, spec.nodes);
}

KERNEL void advance_batch(Spec spec, const Iteration *iteration, int item) {
  prefetch_rows(spec, iteration, item + 2 * PREFETCH_DISTANCE);
  const Rows rows = rows_of(spec, iteration, item);
  for (int k = 0; k < spec.fields * spec.nodes && iteration->alpha != 0; k++) {
    rows.p[k] += iteration->alpha * rows.direction[k];
    rows.residual[k] -= iteration->alpha * rows.image[k];
  }
}
SPECIALISE_BY_RANK(advance_batch, cg_advance);

/* The next direction, and the part of its image that the capacity gives. */
KERNEL void turn_batch(Spec spec, const Iteration *iteration, int item) {
  const Rows rows = rows_of(spec, iteration, item);
  UNROLLED (c, spec.fields)
    for (int node = 0; node < spec.nodes; node++) {
      const int k = c * spec.nodes + node;
      rows.direction[k] =
          *rows.preconditioner * rows.residual[k] + iteration->beta * rows.direction[k];
      rows.image[k] = rows.capacity[node] * rows.direction[k];
    }
}
SPECIALISE_BY_RANK(turn_batch, cg_turn);

KERNEL void products_batch(Spec spec, const Iteration *iteration, int item) {
  const Rows rows = rows_of(spec, iteration, item);
  const Vec preconditioner = *rows.preconditioner;
  if (worth_prefetching(iteration, item + 2 * PREFETCH_DISTANCE))
    vec_prefetch(rows_of(spec, iteration, item + 2 * PREFETCH_DISTANCE).residual,
                 spec.fields * spec.nodes);
  Mass mass;
  find_mass(spec, iteration, rows.batch, &mass);
  rows.sum[SUM_RESIDUAL] =
      preconditioner * inner_product(spec, &mass, rows.residual, rows.residual);
  rows.sum[SUM_CURVATURE] = inner_product(spec, &mass, rows.direction, rows.image);
  rows.sum[SUM_MIXED] = preconditioner * inner_product(spec, &mass, rows.residual, rows.image);
  rows.sum[SUM_IMAGE] = preconditioner * inner_product(spec, &mass, rows.image, rows.image);
}
SPECIALISE_BY_RANK(products_batch, cg_products);

static Task task_of(const VariantsByRank *kernel, const Iteration *iteration) {
  const State *state = iteration->implicit->scheme->state;
  return rank_task(kernel, state->space, state->physics.process[iteration->process].count,
                   iteration);
}

static void add_up(const Implicit *implicit, int sums, double *totals) {
  const Scheme *scheme = implicit->scheme;
  reduce_sums(space_ranks(scheme->state->space), implicit->partial, scheme->set.cells.count,
              SUM_COUNT, sums, totals);
}

static Components vector_of(const Iteration *iteration, Vec *vector) {
  const State *state = iteration->implicit->scheme->state;
  return (Components){.first = vector,
                      .width =
                          state->physics.process[iteration->process].count * state->space->nodes};
}

/* Of the process's diffused variables or, with no boundary data, of the direction. */
static DiffusionTerm term_of(const Iteration *iteration, bool of_direction) {
  const Scheme *scheme = iteration->implicit->scheme;
  return (DiffusionTerm){.diffusion = &scheme->diffusion,
                         .process = iteration->process,
                         .p = of_direction ? vector_of(iteration, iteration->implicit->direction)
                                           : process_components(scheme->state, iteration->process,
                                                                iteration->implicit->diffused),
                         .homogeneous = of_direction,
                         .faces = &scheme->viscous_faces};
}

static void add_diffusion(Task before, const Divergence *divergence, Task after) {
  diffusion_face_values(divergence->term, before);
  PARALLEL(divergence->term->diffusion->set->cells.count, divergence_task(divergence), after);
}

/* Takes the step that is due and finds the next. Returns r·P r after that one, or NaN if it breaks
 * down. */
static double iterate(Iteration *iteration, double goal) {
  /* A greater fall than this is lost to cancellation, and is left for the next sums to show. */
  const double steepest_fall = 1e-12;
  const DiffusionTerm term = term_of(iteration, true);
  add_diffusion(IN_TURN(task_of(&cg_advance, iteration), task_of(&cg_turn, iteration)),
                &(Divergence){&term, -iteration->gamma,
                              .rate = vector_of(iteration, iteration->implicit->image)},
                task_of(&cg_products, iteration));
  double sum[SUM_COUNT];
  add_up(iteration->implicit, SUM_COUNT, sum);
  iteration->alpha = 0;
  if (sum[SUM_RESIDUAL] <= goal) return sum[SUM_RESIDUAL];
  const double alpha = iteration->alpha = sum[SUM_RESIDUAL] / sum[SUM_CURVATURE];
  const double fall = 1 + alpha * (alpha * sum[SUM_IMAGE] - 2 * sum[SUM_MIXED]) / sum[SUM_RESIDUAL];
  if (!(alpha > 0) || !isfinite(fall)) return NAN;
  iteration->beta = fmax(fall, steepest_fall);
  return iteration->beta * sum[SUM_RESIDUAL];
}

/* `before` makes p* and the capacity. The last step is still due afterwards. */
static bool conjugate_gradients(Iteration *iteration, Task before) {
  const Implicit *implicit = iteration->implicit;
  const State *state = implicit->scheme->state;
  const DiffusionTerm term = term_of(iteration, false);
  const Components residuals = vector_of(iteration, implicit->residual);
  add_diffusion(IN_TURN(before, task_of(&cg_start, iteration)),
                &(Divergence){&term, iteration->gamma, .rate = residuals},
                task_of(&cg_residual, iteration));
  double sum[FIRST_SUM_COUNT];
  add_up(implicit, FIRST_SUM_COUNT, sum);
  double residual = sum[SUM_RESIDUAL];
  /* All are squares. Nothing is gained below the rounding error of the solution itself. */
  const double tolerance = state->settings->scheme.solver_tol;
  const double goal = fmax(tolerance * tolerance * fmax(residual, sum[SUM_INCREMENT]),
                           DBL_EPSILON * DBL_EPSILON * sum[SUM_SOLUTION]);
  /* Without rounding it would take no more iterations than there are unknowns. */
  const long most = 100 + 10L * mesh_cell_total(state->mesh) * residuals.width;
  for (long k = 0; k < most && residual > goal; k++) residual = iterate(iteration, goal);
  return residual <= goal;
}

/* A flux divergence carries the residual of the solve, and a nearly dry node beside deep water
 * would turn that into a velocity of any size. Such a node takes the solve's own velocity, which
 * changes the total momentum by no more than that residual. */
static void settle_dry_nodes(const Iteration *iteration, Vec *rate) {
  const double dry = 1e-6; /* the capacity over γ × stiffness */
  const Scheme *scheme = iteration->implicit->scheme;
  const State *state = scheme->state;
  Spec spec = state_spec(state);
  spec.fields = state->physics.process[iteration->process].count;
  for (int item = 0; item < scheme->set.cells.count; item++) {
    const Rows rows = rows_of(spec, iteration, item);
    const Vec least =
        dry * iteration->gamma * scheme->set.stiffness[iteration->process][rows.batch];
    for (int k = 0; k < spec.fields * spec.nodes; k++) {
      const Vec capacity = rows.capacity[k % spec.nodes];
      rate[rows.offset + k] =
          vec_select(vec_less(capacity, least),
                     (capacity * rows.p[k] - state->u[rows.offset + k]) / iteration->gamma,
                     rate[rows.offset + k]);
    }
  }
}

/* Writes the rate, for the coefficients as they are. */
static bool solve_processes(const Implicit *implicit, double gamma, const Vec *guess, Vec *rate) {
  const State *state = implicit->scheme->state;
  const BatchList *cells = &implicit->scheme->set.cells;
  nodal_combine(state, cells, rate, NULL, 0);
  for (int p = 0; p < state->physics.process_count; p++) {
    const Process *process = &state->physics.process[p];
    if (process->coefficient == 0) continue;
    Iteration iteration = {.implicit = implicit, .process = p, .gamma = gamma, .guess = guess};
    const Task prepare = IN_TURN(
        p > 0 ? COMBINING(state, cells, implicit->diffused, {1, state->u}, {gamma, rate}) : NO_TASK,
        diffused_task(&(DiffusedSweep){.state = state,
                                       .list = cells,
                                       .u = p > 0 ? implicit->diffused : state->u,
                                       .diffused = implicit->diffused,
                                       .capacity = &(Capacity){p, implicit->capacity}}));
    if (!conjugate_gradients(&iteration, prepare)) return false;
    const DiffusionTerm term = term_of(&iteration, false);
    add_diffusion(
        task_of(&cg_advance, &iteration),
        &(Divergence){&term, 1, process_components(state, p, rate), .with_work = process->works},
        NO_TASK);
    if (quantity_is(&state->physics, 0, MAY_BE_DRY)) settle_dry_nodes(&iteration, rate);
  }
  return true;
}

/* Takes the coefficients at u* + γ rate, and returns by how much that changes them. */
static double weigh_at(const Implicit *implicit, double gamma, const Vec *rate) {
  const State *state = implicit->scheme->state;
  const BatchList *cells = &implicit->scheme->set.cells;
  PARALLEL(cells->count,
           rate ? COMBINING(state, cells, implicit->diffused, {1, state->u}, {gamma, rate})
                : NO_TASK,
           diffused_task(&(DiffusedSweep){.state = state,
                                          .list = cells,
                                          .u = rate ? implicit->diffused : state->u,
                                          .diffused = implicit->diffused}));
  return viscous_set_weigh(&implicit->scheme->set, implicit->diffused);
}

/* Picard's iteration. The rate is in error by the share by which the coefficients are. */
static bool solve_to_fixed_point(const Implicit *implicit, Arena arena,
                                 const ImplicitStage *stage) {
  enum { MOST_ROUNDS = 30 };
  const double rounding = 1e-12;
  const State *state = implicit->scheme->state;
  Vec *last = arena_take(&arena, state_nodal_size(state));
  weigh_at(implicit, stage->gamma, stage->guess);
  for (int round = 0; round < MOST_ROUNDS; round++) {
    if (!solve_processes(implicit, stage->gamma, round == 0 ? stage->guess : last, stage->rate))
      return false;
    if (weigh_at(implicit, stage->gamma, stage->rate) <=
        fmax(state->settings->scheme.solver_tol, rounding))
      return true;
    COMBINE(state, &implicit->scheme->set.cells, last, {1, stage->rate});
  }
  return false;
}

bool implicit_solve(const Scheme *scheme, Arena arena, const ImplicitStage *stage) {
  const State *state = scheme->state;
  const Implicit implicit = implicit_in(&arena, scheme, stage->diffused);
  if (!(state->physics.diffusion_varies
            ? solve_to_fixed_point(&implicit, arena, stage)
            : solve_processes(&implicit, stage->gamma, stage->guess, stage->rate)))
    return false;
  COMBINE(state, &scheme->set.cells, state->u, {1, state->u}, {stage->gamma, stage->rate});
  return true;
}
