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

Footing cold_footing(void) { return (Footing){.degree = 0, .cfl = 10}; }

Footing warm_footing(const State *state) {
  return (Footing){state->settings->scheme.degree, .cfl = 1000};
}

static State *state_of(const Search *search) { return search->newton->residual.scheme->state; }

static int full_degree(const Search *search) { return state_of(search)->settings->scheme.degree; }

static bool is_at_full_degree(const Search *search) {
  return search->newton->residual.degree == full_degree(search);
}

static void copy_solution(const Search *search, Vec *to, const Vec *from) {
  memcpy(to, from, state_nodal_size(state_of(search)) * sizeof(Vec));
}

bool search_open(Search *search, Scheme *scheme, Error *error) {
  search->newton = newton_create(scheme, error);
  if (!search->newton) return false;
  search->best = POOL_RESERVE(&search->newton->pool, Vec, state_nodal_size(scheme->state));
  return ranks_agree(mesh_ranks(scheme->state->mesh), pool_check(&search->newton->pool, error),
                     error);
}

void search_close(Search *search) {
  newton_destroy(search->newton);
  search->newton = NULL;
}

bool search_find_reference(Search *search, Error *error) {
  State *state = state_of(search);
  copy_solution(search, search->best, state->u);
  const bool found = project_fields(state, fields_from_case, state, error) &&
                     limit_moved_solution(search->newton->residual.scheme, error) &&
                     newton_restart(search->newton, full_degree(search), error);
  search->reference = search->newton->norm;
  copy_solution(search, state->u, search->best);
  return found && (isfinite(search->reference) ||
                   fail(error, "the residual of the initial data is not finite"));
}

static void note_progress(Search *search, double goal) {
  const double much = 0.7, norm = search->newton->norm;
  search->steps_since_record++;
  if (fmax(norm, goal) < much * search->record) {
    search->record = fmax(norm, goal);
    search->steps_since_record = 0;
  }
  if (!is_at_full_degree(search) || !(norm < search->best_norm)) return;
  search->best_norm = norm;
  copy_solution(search, search->best, state_of(search)->u);
}

bool search_start(Search *search, Footing footing, Error *error) {
  Newton *newton = search->newton;
  newton->cfl = footing.cfl;
  newton->last = (NewtonStep){0};
  if (!newton_restart(newton, footing.degree, error)) return false;
  search->first_norm = newton->norm;
  search->record = search->best_norm = search->ceiling = HUGE_VAL;
  note_progress(search, 0);
  return true;
}

bool search_is_at_initial_data(const Search *search) {
  const double same_share = 1e-3;
  return fabs(search->first_norm - search->reference) <= same_share * search->reference;
}

/* A lower degree only has to bring the flow's large features to their places. */
static double goal_of(const Search *search, double share) {
  const double rough = 1e-2 * search->first_norm,
               goal = fmin(fmax(share * search->reference, LEAST_GOAL), search->ceiling);
  return is_at_full_degree(search) ? goal : fmax(rough, goal);
}

static bool is_good_enough(const Search *search) {
  const bool has_shocks = scheme_sensor(search->newton->residual.scheme)->anywhere;
  return search->best_norm <
         fmin(fmax(ROUNDING_LEVEL, has_shocks ? ENOUGH_AT_SHOCKS * search->reference : 0),
              search->ceiling);
}

static Prospect prospect_at_degree(const Search *search, double share) {
  enum { PATIENCE = 60, PATIENCE_BELOW_DEGREE = 25, PATIENCE_IF_GOOD_ENOUGH = 10 };
  const Newton *newton = search->newton;
  const double hopeless_cfl = 1e-3;
  const bool is_full = is_at_full_degree(search);
  const bool is_settled =
      !is_full || share >= ENOUGH_AT_SHOCKS || newton->last.change < SETTLED_CHANGE;
  if (newton->norm < goal_of(search, share) && is_settled) return SEARCH_HAS_ARRIVED;
  if (is_good_enough(search) && is_settled && search->steps_since_record >= PATIENCE_IF_GOOD_ENOUGH)
    return SEARCH_HAS_ARRIVED;
  return search->steps_since_record < (is_full ? PATIENCE : PATIENCE_BELOW_DEGREE) &&
                 newton->cfl > hopeless_cfl
             ? SEARCH_GOES_ON
             : SEARCH_HAS_STALLED;
}

Prospect search_prospect(const Search *search, double share) {
  return is_at_full_degree(search) ? prospect_at_degree(search, share) : SEARCH_GOES_ON;
}

/* Long steps can stick at a kink of the limiter, from where the way leads over a higher residual.
 * Short ones follow the flow there. */
static void shorten_if_stuck(const Search *search) {
  enum { STUCK = 10 };
  const int steps = search->steps_since_record + 1, times = steps / STUCK;
  if (steps % STUCK == 0 && !search->newton->is_linear)
    newton_shorten(search->newton, cold_footing().cfl / times);
}

bool search_step(Search *search, double share, Error *error) {
  Newton *newton = search->newton;
  while (!is_at_full_degree(search) && prospect_at_degree(search, share) != SEARCH_GOES_ON) {
    const int degree = newton->residual.degree + 1;
    const double most = degree == 1 ? 30 : 1000; /* shocks sharpen and move at the first rise */
    const double cfl = fmax(fmin(newton->cfl, most), cold_footing().cfl);
    if (!search_start(search, (Footing){degree, cfl}, error)) return false;
  }
  shorten_if_stuck(search);
  const double goal = goal_of(search, share);
  if (newton->norm > 0 && !newton_step(newton, goal, error)) return false;
  note_progress(search, goal);
  return true;
}

void search_further(Search *search, double factor) {
  search->ceiling = factor * search->best_norm;
  search->steps_since_record = 0;
}

bool search_retreat(Search *search, Error *error) {
  if (isfinite(search->best_norm)) copy_solution(search, state_of(search)->u, search->best);
  return newton_restart(search->newton, full_degree(search), error);
}
