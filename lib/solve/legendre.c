/* With M the diffusion, the stages are u + D_j, where D_0 = 0 and
 *
 *     D_j = μ_j D_{j-1} + ν_j D_{j-2} + τ (μ̃_j M(u + D_{j-1}) + γ̃_j M(u)).
 *
 * Increments keep the totals to rounding, and leave alone what does not diffuse. */
#include "solve/legendre.h"

#include "space/nodal.h"

enum { FIRST_RATE, INCREMENTS };
enum { MOST_STAGES = 2000 }; /* rounding errors grow as the square of their number */

typedef struct {
  double mu, nu, mu_tilde, gamma_tilde;
} Coefficients;

static double b_of(int j) { return j < 2 ? 1.0 / 3 : (j * (j + 1.0) - 2) / (2 * j * (j + 1.0)); }

/* The largest τλ at which so many stages are stable. */
static double reach_of(int stages) { return (stages * (stages + 1.0) - 2) / 2; }

static Coefficients coefficients_of(int j, int stages) {
  const double w = 2 / reach_of(stages);
  if (j == 1) return (Coefficients){.mu_tilde = b_of(1) * w};
  const double mu = (2.0 * j - 1) / j * b_of(j) / b_of(j - 1);
  return (Coefficients){mu, (1.0 - j) / j * b_of(j) / b_of(j - 2), mu * w,
                        (b_of(j - 1) - 1) * mu * w};
}

/* Of stage j, as a share of the step. */
static double time_of(int j, int stages) {
  if (j == 0) return 0;
  return j == 1 ? coefficients_of(1, stages).mu_tilde : reach_of(j) / reach_of(stages);
}

/* The weight of each τ M(u + D_k) in the last increment. That of a term of D_j follows from the
 * recurrence, run backwards. */
static void find_weights(int stages, double *weight) {
  double of_first = 0, of_this = 1, of_next = 0;
  for (int j = stages; j > 0; j--) {
    const Coefficients c = coefficients_of(j, stages);
    of_first += of_this * c.gamma_tilde;
    weight[j - 1] = of_this * c.mu_tilde + (j == 1 ? of_first : 0);
    const double of_last = c.mu * of_this + of_next;
    of_next = c.nu * of_this;
    of_this = of_last;
  }
}

typedef struct {
  const Scheme *scheme;
  const LegendreStep *step;
  Coefficients c;
  double in_mean; /* the weight of the diffused variables of u + D_{j-1} */
  Vec *last;      /* D_{j-1} */
  Vec *next;      /* D_{j-2}, which becomes D_j */
} StageSweep;

/* Finds the diffused variables of u + D_{j-1}, and all of D_j but their diffusion. */
KERNEL void prepare_batch(Spec spec, const StageSweep *sweep, int item) {
  const Scheme *scheme = sweep->scheme;
  const State *state = scheme->state;
  const size_t offset = nodal_offset(spec, scheme->set.cells.batch[item]);
  const double in_first = sweep->step->size * sweep->c.gamma_tilde;
  for (int node = 0; node < spec.nodes; node++) {
    Fields u = load_fields(spec, &sweep->step->from[offset], spec.nodes, node);
    UNROLLED (f, spec.fields) u.f[f] += sweep->last[offset + f * spec.nodes + node];
    const Fields p = spec.equations->diffused(&state->physics, spec.dim, u);
    UNROLLED (f, spec.fields) {
      const size_t k = offset + f * spec.nodes + node;
      scheme->diffused[k] = p.f[f];
      state->mean_diffused[k] += sweep->in_mean * p.f[f];
      sweep->next[k] = sweep->c.mu * sweep->last[k] + sweep->c.nu * sweep->next[k] +
                       in_first * scheme->scratch[FIRST_RATE][k];
    }
  }
}
TASK_BY_EQUATIONS(prepare_batch)

static void finish_stage(const void *arguments, int begin, int end) {
  const StageSweep *sweep = arguments;
  const Scheme *scheme = sweep->scheme;
  const double weight = sweep->step->size * sweep->c.mu_tilde;
  task_run(viscous_task(&(ViscousSweep){scheme, scheme->diffused, &scheme->faces, weight,
                                        sweep->next, NULL}),
           begin, end);
}

/* The first stage keeps M(u), and starts the increments. */
static void finish_first_stage(const void *arguments, int begin, int end) {
  const StageSweep *sweep = arguments;
  const Scheme *scheme = sweep->scheme;
  const State *state = scheme->state;
  const BatchList *cells = &scheme->set.cells;
  Vec *rate = scheme->scratch[FIRST_RATE];
  task_run(
      IN_TURN(
          CLEARING(state, cells, rate),
          viscous_task(&(ViscousSweep){scheme, scheme->diffused, &scheme->faces, 1, rate, NULL}),
          COMBINING(state, cells, state->mean_diffused, {1, state->mean_diffused},
                    {sweep->in_mean, scheme->diffused}),
          CLEARING(state, cells, sweep->last),
          COMBINING(state, cells, sweep->next, {sweep->step->size * sweep->c.mu_tilde, rate})),
      begin, end);
}

bool legendre_can_take(const LegendreStep *step) {
  return step->size * step->stiffness <= reach_of(MOST_STAGES);
}

/* One sweep over the cells finishes a stage and starts the next. */
bool legendre_step(Scheme *scheme, const LegendreStep *step, Error *error) {
  const State *state = scheme->state;
  Vec *const *increment = &scheme->scratch[INCREMENTS];
  int stages = 2;
  while (reach_of(stages) < step->size * step->stiffness) stages++;
  double weight[MOST_STAGES];
  find_weights(stages, weight);
  StageSweep sweep[2];
  Task finish = NO_TASK;
  for (int j = 1; j <= stages; j++) {
    const double time = step->time + step->size * time_of(j - 1, stages);
    if (!boundaries_set_time(&scheme->boundaries, time, error)) return false;
    sweep[j % 2] = (StageSweep){scheme,
                                step,
                                coefficients_of(j, stages),
                                step->in_mean * weight[j - 1],
                                increment[(j - 1) % 2],
                                increment[j % 2]};
    if (j == 1)
      scheme_viscous_faces(scheme, step->from, &scheme->faces);
    else
      scheme_diffusive_faces(scheme, scheme->diffused, &scheme->faces,
                             IN_TURN(finish, prepare_batch_task(state, &sweep[j % 2])));
    finish =
        (Task){j == 1 ? finish_first_stage : finish_stage, &sweep[j % 2], state_cell_width(state)};
  }
  PARALLEL(scheme->set.cells.count, finish,
           COMBINING(state, &scheme->set.cells, step->into, {1, step->from},
                     {1, increment[stages % 2]}));
  return true;
}
