#include "steady/continuation.h"

#include <string.h>

#include "scheme/initial.h"
#include "scheme/slow_flow.h"

/* Residuals, in rounding errors of the solution. Those keep every residual above a tenth of
 * LEAST_GOAL, and may stall one at ROUNDING_LEVEL. */
static const double LEAST_GOAL = 2, ROUNDING_LEVEL = 4000;

/* Of the reference: what is enough if a shock keeps the residual from falling further. */
static const double ENOUGH_AT_SHOCKS = 1e-6;

/* Of the first residual: the flow's large features are then in their places. */
static const double ROUGH = 1e-2;

/* A solution that runs away has a small residual beside its own size, but does not stop. */
static const double SETTLED_CHANGE = 1e-3;

/* Steps without a clear fall of the residual. */
enum { STUCK = 10, PATIENCE_BELOW_DEGREE = 25, PATIENCE = 60 };

static const double FIRST_CFL = 10;

/* Constants cannot hold a fluid up against its weight. */
ContinuationStart cold_start(const State *state) {
  return (ContinuationStart){.degree = state->physics.has_source, FIRST_CFL, .smears = true};
}

ContinuationStart warm_start(const State *state) {
  return (ContinuationStart){state->settings->scheme.degree, .cfl = 1000};
}

static State *state_of(const Continuation *continuation) {
  return continuation->time.scheme->state;
}

static int full_degree(const Continuation *continuation) {
  return state_of(continuation)->settings->scheme.degree;
}

/* Whether it has the scheme's own equations. */
static bool is_final(const Continuation *continuation) {
  return continuation_degree(continuation) == full_degree(continuation) &&
         !continuation->time.smearing.acts;
}

static double rounding_of(const Continuation *continuation) {
  return continuation->time.local.weighting.rounding;
}

static void copy_solution(const Continuation *continuation, Vec *to, const Vec *from) {
  memcpy(to, from, state_nodal_size(state_of(continuation)) * sizeof(Vec));
}

bool continuation_open(Continuation *continuation, Scheme *scheme, Error *error) {
  Pool *pool = &continuation->time.pool;
  const double spread = continuation->time.local.thermal_spread; /* goes with the reference */
  if (!pseudo_time_open(&continuation->time, scheme, error)) return false;
  continuation->time.local.thermal_spread = spread;
  continuation->best = POOL_RESERVE(pool, Vec, state_nodal_size(scheme->state));
  return ranks_agree(mesh_ranks(scheme->state->mesh), pool_check(pool, error), error);
}

void continuation_close(Continuation *continuation) { pseudo_time_close(&continuation->time); }

static bool take_initial_data(Scheme *scheme, Error *error) {
  return project_fields(scheme->state, fields_from_case, scheme->state, error) &&
         limit_moved_solution(scheme, error);
}

bool continuation_find_reference(Continuation *continuation, bool is_new, Error *error) {
  PseudoTime *time = &continuation->time;
  State *state = state_of(continuation);
  const double spread = is_new ? 0 : fit_to_flow(&time->scheme->boundaries).thermal_spread;
  copy_solution(continuation, continuation->best, state->u);
  bool found = take_initial_data(time->scheme, error);
  if (found && is_new && state->physics.upwinding.is_stiff != 0)
    state->physics.upwinding = steady_upwinding(&time->scheme->boundaries);
  time->local.thermal_spread = fmax(spread, fit_to_flow(&time->scheme->boundaries).thermal_spread);
  smearing_follow(&time->smearing, 0);
  found = found && pseudo_time_restart(time, full_degree(continuation), error);
  continuation->reference = continuation_norm(continuation);
  copy_solution(continuation, state->u, continuation->best);
  return found && (isfinite(continuation->reference) ||
                   fail(error, "the residual of the initial data is not finite"));
}

static void note_progress(Continuation *continuation, double goal) {
  const double much = 0.7, norm = continuation_norm(continuation);
  continuation->steps_since_record++;
  if (fmax(norm, goal) < much * continuation->record) {
    continuation->record = fmax(norm, goal);
    continuation->steps_since_record = 0;
  }
  if (!is_final(continuation) || !(norm < continuation->best_norm)) return;
  continuation->best_norm = norm;
  copy_solution(continuation, continuation->best, state_of(continuation)->u);
}

/* A shock may have to cross the domain. */
static double first_width(const Mesh *mesh) {
  const double least = 3, moves = 40;
  return fmax(least, pow((double)mesh_cell_total(mesh), 1.0 / mesh->dim) / moves);
}

static bool restart(Continuation *continuation, int degree, double cfl, double width,
                    Error *error) {
  PseudoTime *time = &continuation->time;
  time->cfl = cfl;
  time->last = (PseudoStep){.trusted = 1};
  smearing_follow(&time->smearing, width);
  if (!pseudo_time_restart(time, degree, error)) return false;
  continuation->first_norm = continuation_norm(continuation);
  continuation->record = continuation->best_norm = continuation->ceiling = HUGE_VAL;
  note_progress(continuation, 0);
  return true;
}

bool continuation_start(Continuation *continuation, ContinuationStart from, Error *error) {
  continuation->try = from.smears ? BOLD_TRY : ONLY_TRY;
  return restart(continuation, from.degree, from.cfl,
                 from.smears ? first_width(state_of(continuation)->mesh) : 0, error);
}

bool continuation_is_at_initial_data(const Continuation *continuation) {
  const double same_share = 1e-3;
  return fabs(continuation->first_norm - continuation->reference) <=
         same_share * continuation->reference;
}

/* Whether this stage is to narrow the shocks. A lower degree than the scheme's has no subcells of
 * its own, and cannot hold one that is thinner than a cell. */
static bool is_narrowing(const Continuation *continuation) {
  const double thinnest = 0.7;
  const Smearing *smearing = &continuation->time.smearing;
  const int degree = continuation_degree(continuation);
  return smearing->acts && degree > 0 &&
         (degree == full_degree(continuation) || smearing->width > thinnest);
}

static double goal_of(const Continuation *continuation, double share) {
  const double goal =
      fmin(fmax(share * continuation->reference, LEAST_GOAL * rounding_of(continuation)),
           continuation->ceiling);
  return is_final(continuation) || is_narrowing(continuation)
             ? goal
             : fmax(ROUGH * continuation->first_norm, goal);
}

static bool is_good_enough(const Continuation *continuation) {
  const bool has_shocks = scheme_sensor(continuation->time.scheme)->anywhere;
  return continuation->best_norm <
         fmin(fmax(ROUNDING_LEVEL * rounding_of(continuation),
                   has_shocks ? ENOUGH_AT_SHOCKS * continuation->reference : 0),
              continuation->ceiling);
}

/* A flow may still be gathering speed, so only one
 * that has roughly settled, or is stuck, gets a slower upwinding. */
static FlowFit wanted_fit(const Continuation *continuation) {
  enum { MOST_RESCALINGS = 8 };
  const Upwinding now = state_of(continuation)->physics.upwinding;
  FlowFit fit = fit_to_flow(&continuation->time.scheme->boundaries);
  const bool has_settled =
      continuation_degree(continuation) > 0 &&
      (continuation_norm(continuation) <=
           fmax(ROUGH * continuation->first_norm, ROUGH * ROUGH * continuation->reference) ||
       continuation->steps_since_record >= STUCK / 2);
  if (continuation->rescalings >= MOST_RESCALINGS ||
      !(fit.upwinding.floor > now.floor || has_settled))
    fit.upwinding = now;
  return fit;
}

static bool may_start_again(const Continuation *continuation) {
  return continuation->try == BOLD_TRY && isinf(continuation->ceiling);
}

Convergence continuation_status(const Continuation *continuation, double share) {
  if (!is_final(continuation)) return CONVERGING;
  const bool is_settled =
      share >= ENOUGH_AT_SHOCKS || continuation->time.last.change < SETTLED_CHANGE;
  const bool has_arrived =
      continuation_norm(continuation) < goal_of(continuation, share) ||
      (is_good_enough(continuation) && continuation->steps_since_record >= STUCK);
  if (has_arrived && is_settled)
    return wanted_fit(continuation).upwinding.floor ==
                   state_of(continuation)->physics.upwinding.floor
               ? CONVERGED
               : CONVERGING;
  return continuation->steps_since_record < PATIENCE || may_start_again(continuation) ? CONVERGING
                                                                                      : STAGNATED;
}

/* Takes up the flow's own scales, if the expected ones have proved far off. */
static bool rescale(Continuation *continuation, Error *error) {
  Upwinding *upwinding = &state_of(continuation)->physics.upwinding;
  const FlowFit wanted = wanted_fit(continuation);
  const double far_more = 10, unit = fmax(continuation->time.local.thermal_spread,
                                          upwinding->floor * upwinding->floor);
  if (wanted.upwinding.floor == upwinding->floor && wanted.thermal_spread <= far_more * unit)
    return true;
  const int degree = continuation_degree(continuation);
  const double width = continuation->time.smearing.width, most_cfl = 1000;
  *upwinding = wanted.upwinding;
  continuation->rescalings++;
  return continuation_find_reference(continuation, false, error) &&
         restart(continuation, degree, fmin(continuation->time.cfl, most_cfl), width, error);
}

/* Whether the last step did well, and spent less than this share of the residual on moving on. */
static bool has_nearly_arrived(const PseudoStep *last, double inertia) {
  const double good_ratio = 0.8;
  return last->is_taken && last->ratio < good_ratio && last->inertia < inertia;
}

static bool is_done_with_degree(const Continuation *continuation, double share) {
  const double some_inertia = 0.3;
  const int degree = continuation_degree(continuation);
  if (degree == full_degree(continuation) || is_narrowing(continuation)) return false;
  return continuation_norm(continuation) < goal_of(continuation, share) ||
         continuation->steps_since_record >= PATIENCE_BELOW_DEGREE ||
         (degree > 0 && continuation->time.smearing.acts &&
          has_nearly_arrived(&continuation->time.last, some_inertia));
}

static bool raise_degree(Continuation *continuation, double share, Error *error) {
  const PseudoTime *time = &continuation->time;
  while (is_done_with_degree(continuation, share)) {
    const int degree = continuation_degree(continuation) + 1;
    /* Shocks sharpen and move at the first rise. */
    const double most = degree > 1 ? 1e4 : continuation->try == CAUTIOUS_TRY ? 30 : 300;
    if (!restart(continuation, degree, fmax(fmin(time->cfl, most), FIRST_CFL), time->smearing.width,
                 error))
      return false;
  }
  return true;
}

/* Shocks narrow each time that they have arrived, until the viscosity is too faint to matter. */
static bool follow_shocks(Continuation *continuation, double share, Error *error) {
  const double fall = 0.5, negligible = 0.005;
  const double well_trusted = 0.9, little_inertia = 0.1;
  PseudoTime *time = &continuation->time;
  const PseudoStep *last = &time->last;
  double width = time->smearing.width;
  if (width == 0) return true;
  const bool have_arrived =
      (last->trusted >= well_trusted && has_nearly_arrived(last, little_inertia)) ||
      continuation_norm(continuation) < goal_of(continuation, share);
  const bool is_faint = smearing_share(&time->smearing, time->local.weighting.span) < negligible;
  const bool may_yet_form =
      is_faint && width > 1 && continuation_norm(continuation) > ROUGH * continuation->first_norm;
  if (is_narrowing(continuation) && ((have_arrived && !may_yet_form) ||
                                     continuation->steps_since_record >= PATIENCE_BELOW_DEGREE)) {
    width = is_faint ? 0 : fall * width;
    continuation->record = HUGE_VAL;
    continuation->steps_since_record = 0;
  }
  return pseudo_time_smear(time, width, error);
}

/* Newton's method can neither fill a near vacuum, nor always leave a kink of the limiter, from
 * where the way leads over a higher residual. The longer it is stuck, the longer the march. */
static bool march_if_need_be(Continuation *continuation, Error *error) {
  enum { STEPS = 50 };
  const double hardly = 0.05, shortest = 3, longest = 100;
  PseudoTime *time = &continuation->time;
  const int steps = continuation->steps_since_record + 1;
  const bool is_stuck = steps % STUCK == 0 && !time->last.is_linear;
  if (!is_stuck && time->last.trusted >= hardly && time->cfl >= shortest) return true;
  time->cfl = fmax(fmin(time->cfl, longest), FIRST_CFL);
  newton_forget(time->newton);
  return pseudo_time_march(time, is_stuck ? STEPS << (steps / STUCK - 1) : STEPS, error);
}

static bool start_again_if_need_be(Continuation *continuation, Error *error) {
  if (continuation->steps_since_record < PATIENCE || !may_start_again(continuation)) return true;
  smearing_follow(&continuation->time.smearing, 0);
  const bool started = take_initial_data(continuation->time.scheme, error) &&
                       continuation_start(continuation, cold_start(state_of(continuation)), error);
  continuation->try = CAUTIOUS_TRY;
  return started;
}

bool continuation_step(Continuation *continuation, double share, Error *error) {
  if (!start_again_if_need_be(continuation, error) || !rescale(continuation, error) ||
      !follow_shocks(continuation, share, error) || !raise_degree(continuation, share, error) ||
      !march_if_need_be(continuation, error))
    return false;
  const double goal = goal_of(continuation, share);
  if (continuation_norm(continuation) > 0 && !pseudo_time_step(&continuation->time, goal, error))
    return false;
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
  smearing_follow(&continuation->time.smearing, 0);
  return pseudo_time_restart(&continuation->time, full_degree(continuation), error);
}
