#include "steady/continuation.h"

#include <string.h>

#include "scheme/initial.h"

/* Absolute residuals. Rounding keeps every residual above a tenth of LEAST_GOAL, and may stall one
 * at ROUNDING_LEVEL. */
static const double LEAST_GOAL = 1e-14, ROUNDING_LEVEL = 1e-12;

/* Of the reference: what is enough if a shock keeps the residual from falling further. */
static const double ENOUGH_AT_SHOCKS = 1e-6;

/* A solution that runs away has a small residual beside its own size, but does not stop. */
static const double SETTLED_CHANGE = 1e-3;

ContinuationStart cold_start(void) { return (ContinuationStart){.degree = 0, .cfl = 10}; }

ContinuationStart warm_start(const State *state) {
  return (ContinuationStart){state->settings->scheme.degree, .cfl = 1000};
}

static State *state_of(const Continuation *continuation) {
  return continuation->newton->residual.scheme->state;
}

static int full_degree(const Continuation *continuation) {
  return state_of(continuation)->settings->scheme.degree;
}

static bool is_at_full_degree(const Continuation *continuation) {
  return continuation->newton->residual.degree == full_degree(continuation);
}

static void copy_solution(const Continuation *continuation, Vec *to, const Vec *from) {
  memcpy(to, from, state_nodal_size(state_of(continuation)) * sizeof(Vec));
}

bool continuation_open(Continuation *continuation, Scheme *scheme, Error *error) {
  continuation->newton = newton_create(scheme, error);
  if (!continuation->newton) return false;
  continuation->best =
      POOL_RESERVE(&continuation->newton->pool, Vec, state_nodal_size(scheme->state));
  return ranks_agree(mesh_ranks(scheme->state->mesh),
                     pool_check(&continuation->newton->pool, error), error);
}

void continuation_close(Continuation *continuation) {
  newton_destroy(continuation->newton);
  continuation->newton = NULL;
}

bool continuation_find_reference(Continuation *continuation, Error *error) {
  State *state = state_of(continuation);
  copy_solution(continuation, continuation->best, state->u);
  const bool found = project_fields(state, fields_from_case, state, error) &&
                     limit_moved_solution(continuation->newton->residual.scheme, error) &&
                     newton_restart(continuation->newton, full_degree(continuation), error);
  continuation->reference = continuation->newton->norm;
  copy_solution(continuation, state->u, continuation->best);
  return found && (isfinite(continuation->reference) ||
                   fail(error, "the residual of the initial data is not finite"));
}

static void note_progress(Continuation *continuation, double goal) {
  const double much = 0.7, norm = continuation->newton->norm;
  continuation->steps_since_record++;
  if (fmax(norm, goal) < much * continuation->record) {
    continuation->record = fmax(norm, goal);
    continuation->steps_since_record = 0;
  }
  if (!is_at_full_degree(continuation) || !(norm < continuation->best_norm)) return;
  continuation->best_norm = norm;
  copy_solution(continuation, continuation->best, state_of(continuation)->u);
}

bool continuation_start(Continuation *continuation, ContinuationStart from, Error *error) {
  Newton *newton = continuation->newton;
  newton->cfl = from.cfl;
  newton->last = (NewtonStep){0};
  if (!newton_restart(newton, from.degree, error)) return false;
  continuation->first_norm = newton->norm;
  continuation->record = continuation->best_norm = continuation->ceiling = HUGE_VAL;
  note_progress(continuation, 0);
  return true;
}

bool continuation_is_at_initial_data(const Continuation *continuation) {
  const double same_share = 1e-3;
  return fabs(continuation->first_norm - continuation->reference) <=
         same_share * continuation->reference;
}

/* A lower degree only has to bring the flow's large features to their places. */
static double goal_of(const Continuation *continuation, double share) {
  const double rough = 1e-2 * continuation->first_norm,
               goal =
                   fmin(fmax(share * continuation->reference, LEAST_GOAL), continuation->ceiling);
  return is_at_full_degree(continuation) ? goal : fmax(rough, goal);
}

static bool is_good_enough(const Continuation *continuation) {
  const bool has_shocks = scheme_sensor(continuation->newton->residual.scheme)->anywhere;
  return continuation->best_norm <
         fmin(fmax(ROUNDING_LEVEL, has_shocks ? ENOUGH_AT_SHOCKS * continuation->reference : 0),
              continuation->ceiling);
}

static Convergence status_at_degree(const Continuation *continuation, double share) {
  /* Steps without a clear fall of the residual. A front that must cross hundreds of cells to leave
   * the domain can outlast them. */
  enum { PATIENCE = 60, PATIENCE_BELOW_DEGREE = 25, PATIENCE_IF_GOOD_ENOUGH = 10 };
  const Newton *newton = continuation->newton;
  const double hopeless_cfl = 1e-3;
  const bool is_full = is_at_full_degree(continuation);
  const bool is_settled =
      !is_full || share >= ENOUGH_AT_SHOCKS || newton->last.change < SETTLED_CHANGE;
  if (newton->norm < goal_of(continuation, share) && is_settled) return CONVERGED;
  if (is_good_enough(continuation) && is_settled &&
      continuation->steps_since_record >= PATIENCE_IF_GOOD_ENOUGH)
    return CONVERGED;
  return continuation->steps_since_record < (is_full ? PATIENCE : PATIENCE_BELOW_DEGREE) &&
                 newton->cfl > hopeless_cfl
             ? CONVERGING
             : STAGNATED;
}

Convergence continuation_status(const Continuation *continuation, double share) {
  return is_at_full_degree(continuation) ? status_at_degree(continuation, share) : CONVERGING;
}

/* Long steps can stick at a kink of the limiter, from where the way leads over a higher residual.
 * Short ones follow the flow there. */
static void shorten_if_stuck(const Continuation *continuation) {
  enum { STUCK = 10 };
  const int steps = continuation->steps_since_record + 1, times = steps / STUCK;
  if (steps % STUCK == 0 && !continuation->newton->is_linear)
    newton_shorten(continuation->newton, cold_start().cfl / times);
}

bool continuation_step(Continuation *continuation, double share, Error *error) {
  Newton *newton = continuation->newton;
  while (!is_at_full_degree(continuation) && status_at_degree(continuation, share) != CONVERGING) {
    const int degree = newton->residual.degree + 1;
    const double most = degree == 1 ? 30 : 1000; /* shocks sharpen and move at the first rise */
    const double cfl = fmax(fmin(newton->cfl, most), cold_start().cfl);
    if (!continuation_start(continuation, (ContinuationStart){degree, cfl}, error)) return false;
  }
  shorten_if_stuck(continuation);
  const double goal = goal_of(continuation, share);
  if (newton->norm > 0 && !newton_step(newton, goal, error)) return false;
  note_progress(continuation, goal);
  return true;
}

void continuation_further(Continuation *continuation, double factor) {
  continuation->ceiling = factor * continuation->best_norm;
  continuation->steps_since_record = 0;
}

bool continuation_retreat(Continuation *continuation, Error *error) {
  if (isfinite(continuation->best_norm))
    copy_solution(continuation, state_of(continuation)->u, continuation->best);
  return newton_restart(continuation->newton, full_degree(continuation), error);
}
