/* With M the diffusion, the stages are u + D_j, where D_0 = 0 and
 *
 *     D_j = μ_j D_{j-1} + ν_j D_{j-2} + τ (μ̃_j M(u + D_{j-1}) + γ̃_j M(u)).
 *
 * Increments keep the totals to rounding, and leave alone what does not diffuse. */
#include "time/legendre.h"

#include "dg/nodal.h"

enum { FIRST_RATE, INCREMENTS };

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
  return j == 1 ? coefficients_of(1, stages).mu_tilde : reach_of(j) / reach_of(stages);
}

/* The weight of τ M(u + D_k) in the last increment. That of a term of D_j follows from the
 * recurrence, run backwards. */
static double weight_of(int k, int stages) {
  double weight = 0, of_this = 1, of_next = 0;
  for (int j = stages; j > k; j--) {
    const Coefficients c = coefficients_of(j, stages);
    weight += of_this * ((j == k + 1 ? c.mu_tilde : 0) + (k == 0 ? c.gamma_tilde : 0));
    const double of_last = c.mu * of_this + of_next;
    of_next = c.nu * of_this;
    of_this = of_last;
  }
  return weight;
}

typedef struct {
  const Scheme *scheme;
  const LegendreStep *step;
  Coefficients c;
  double in_mean;
  const Vec *last; /* D_{j-1} */
  Vec *next;       /* D_{j-2}, which becomes what is known of D_j */
} StageSweep;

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
SWEEP_BY_EQUATIONS(prepare_batch)

static void take_first_stage(const Scheme *scheme, const LegendreStep *step, int stages) {
  const State *state = scheme->state;
  const BatchList *cells = &scheme->set.cells;
  Vec *const *increment = &scheme->scratch[INCREMENTS], *rate = scheme->scratch[FIRST_RATE];
  scheme_viscous_faces(scheme, step->from, &scheme->faces);
  scheme_viscous_rate(scheme, &scheme->faces, rate, NULL);
  COMBINE(state, cells, state->mean_diffused, {1, state->mean_diffused},
          {step->in_mean * weight_of(0, stages), scheme->diffused});
  nodal_combine(state, cells, increment[0], NULL, 0);
  COMBINE(state, cells, increment[1], {step->size * coefficients_of(1, stages).mu_tilde, rate});
}

bool legendre_can_take(const LegendreStep *step) {
  enum { MOST_STAGES = 2000 }; /* rounding errors grow as the square of their number */
  return step->size * step->stiffness <= reach_of(MOST_STAGES);
}

bool legendre_step(Scheme *scheme, const LegendreStep *step, Error *error) {
  const State *state = scheme->state;
  Vec *const *increment = &scheme->scratch[INCREMENTS];
  int stages = 2;
  while (reach_of(stages) < step->size * step->stiffness) stages++;
  if (!boundaries_set_time(&scheme->boundaries, step->time, error)) return false;
  take_first_stage(scheme, step, stages);
  for (int j = 2; j <= stages; j++) {
    const double time = step->time + step->size * time_of(j - 1, stages);
    if (!boundaries_set_time(&scheme->boundaries, time, error)) return false;
    const StageSweep sweep = {scheme,
                              step,
                              coefficients_of(j, stages),
                              step->in_mean * weight_of(j - 1, stages),
                              increment[(j - 1) % 2],
                              increment[j % 2]};
    prepare_batch_sweep(state, &sweep, scheme->set.cells.count);
    scheme_add_diffusion(scheme, scheme->diffused, step->size * sweep.c.mu_tilde, sweep.next, NULL);
  }
  COMBINE(state, &scheme->set.cells, step->into, {1, step->from}, {1, increment[stages % 2]});
  return true;
}
