/* With M the diffusion, the stages are u + D_j, where D_0 = 0 and
 *
 *     D_j = μ_j D_{j-1} + ν_j D_{j-2} + τ (μ̃_j M(u + D_{j-1}) + γ̃_j M(u)).
 *
 * Increments keep the totals to rounding, and leave alone what does not diffuse. */
#include "time/legendre.h"

#include "scheme/viscous_terms.h"
#include "state/nodal.h"
#include "time/legendre_kernels.h"

static double b_of(int j) { return j < 2 ? 1.0 / 3 : (j * (j + 1.0) - 2) / (2 * j * (j + 1.0)); }

/* The largest τλ at which so many stages are stable. */
static double reach_of(int stages) { return (stages * (stages + 1.0) - 2) / 2; }

static Recurrence coefficients_of(int j, int stages) {
  const double w = 2 / reach_of(stages);
  if (j == 1) return (Recurrence){.mu_tilde = b_of(1) * w};
  const double mu = (2.0 * j - 1) / j * b_of(j) / b_of(j - 1);
  return (Recurrence){.mu = mu,
                      .nu = (1.0 - j) / j * b_of(j) / b_of(j - 2),
                      .mu_tilde = mu * w,
                      .gamma_tilde = (b_of(j - 1) - 1) * mu * w};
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
    const Recurrence c = coefficients_of(j, stages);
    of_first += of_this * c.gamma_tilde;
    weight[j - 1] = of_this * c.mu_tilde + (j == 1 ? of_first : 0);
    const double of_last = c.mu * of_this + of_next;
    of_next = c.nu * of_this;
    of_this = of_last;
  }
}

static void add_rate(const LegendreSweep *sweep, double weight, Vec *into, int begin, int end) {
  const ViscousSweep viscous = {.scheme = sweep->scheme,
                                .diffused = sweep->diffused,
                                .faces = &sweep->scheme->viscous_faces,
                                .weight = weight,
                                .rate = into};
  task_run(viscous_task(&viscous), begin, end);
}

static void finish_stage(const void *arguments, int begin, int end) {
  const LegendreSweep *sweep = arguments;
  add_rate(sweep, sweep->step->size * sweep->c.mu_tilde, sweep->next, begin, end);
}

/* The first stage keeps M(u), and starts the increments. */
static void finish_first_stage(const void *arguments, int begin, int end) {
  const LegendreSweep *sweep = arguments;
  const Scheme *scheme = sweep->scheme;
  const State *state = scheme->state;
  const BatchList *cells = &scheme->set.cells;
  Vec *rate = sweep->first_rate;
  task_run(CLEARING(state, cells, rate), begin, end);
  add_rate(sweep, 1, rate, begin, end);
  task_run(
      IN_TURN(COMBINING(state, cells, sweep->step->mean, {1, sweep->step->mean},
                        {sweep->in_mean, sweep->diffused}),
              CLEARING(state, cells, sweep->last),
              COMBINING(state, cells, sweep->next, {sweep->step->size * sweep->c.mu_tilde, rate})),
      begin, end);
}

double legendre_stages(double size, double stiffness) {
  const double margin = 1.1; /* past its limit the scheme fails at once */
  return fmax(2, ceil((sqrt(9 + 8 * margin * size * stiffness) - 1) / 2));
}

/* One sweep over the cells finishes a stage and starts the next. */
bool legendre_step(Scheme *scheme, Arena arena, const LegendreStep *step, Error *error) {
  const State *state = scheme->state;
  Vec *diffused = arena_take(&arena, state_nodal_size(state));
  Vec *first_rate = arena_take(&arena, state_nodal_size(state));
  Vec *increment[2];
  for (int k = 0; k < 2; k++) increment[k] = arena_take(&arena, state_nodal_size(state));
  const int stages = (int)legendre_stages(step->size, step->stiffness);
  double weight[MOST_LEGENDRE_STAGES];
  find_weights(stages, weight);
  LegendreSweep sweep[2];
  Task finish = NO_TASK;
  for (int j = 1; j <= stages; j++) {
    const double time = step->time + step->size * time_of(j - 1, stages);
    if (!boundaries_set_time(&scheme->boundaries, time, error)) return false;
    sweep[j % 2] = (LegendreSweep){.scheme = scheme,
                                   .step = step,
                                   .c = coefficients_of(j, stages),
                                   .in_mean = step->in_mean * weight[j - 1],
                                   .diffused = diffused,
                                   .first_rate = first_rate,
                                   .last = increment[(j - 1) % 2],
                                   .next = increment[j % 2]};
    if (j == 1)
      viscous_faces_of_solution(scheme, step->from, diffused, &scheme->viscous_faces);
    else
      viscous_faces(scheme, diffused, &scheme->viscous_faces,
                    IN_TURN(finish, system_task(KERNEL_LEGENDRE, state, &sweep[j % 2])));
    finish =
        (Task){j == 1 ? finish_first_stage : finish_stage, &sweep[j % 2], state_cell_width(state)};
  }
  PARALLEL(scheme->set.cells.count, finish,
           COMBINING(state, &scheme->set.cells, step->into, {1, step->from},
                     {1, increment[stages % 2]}));
  return true;
}
