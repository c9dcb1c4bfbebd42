#include "run/adaptive_loop.h"

#include "adapt/mark.h"
#include "adapt/transfer.h"
#include "analysis/averaging.h"
#include "analysis/settling.h"
#include "base/progress.h"
#include "estimate/bounds.h"
#include "estimate/estimate.h"
#include "estimate/reconstruct.h"
#include "run/refine.h"
#include "run/repartition.h"
#include "scheme/initial.h"
#include "time/stepper.h"
#include "time/trim_stiffness.h"

/* All that depends on the mesh. */
typedef struct {
  Scheme *scheme;
  Stepper *stepper;
  Reconstructor reconstructor;
  Bounder bounder;
  Marker marker;
  Pool pool;
} Parts;

struct AdaptiveLoop {
  State *state;
  Parts parts;
  double diffusions; /* since the last step, and so with those of the estimator */
  Workload workload;
  Profile profile;
  Pool pool;
};

static bool parts_create(Parts *parts, State *state, Error *error) {
  parts->scheme = scheme_create(state, error);
  if (!parts->scheme) return false;
  trim_stiffness(parts->scheme);
  parts->stepper = stepper_create(parts->scheme, error);
  const bool made =
      parts->stepper &&
      reconstructor_create(&parts->reconstructor, parts->scheme, &parts->pool, error) &&
      bounder_create(&parts->bounder, parts->scheme, &parts->pool, error) &&
      marker_create(&parts->marker, parts->scheme, &parts->pool, error);
  return ranks_agree(mesh_ranks(state->mesh), made, error);
}

static void parts_release(Parts *parts) {
  stepper_destroy(parts->stepper);
  scheme_destroy(parts->scheme);
  pool_release(&parts->pool);
  *parts = (Parts){0};
}

AdaptiveLoop *loop_create(State *state, Error *error) {
  AdaptiveLoop *loop = POOL_NEW(AdaptiveLoop, error);
  if (!loop) return NULL;
  loop->state = state;
  if (parts_create(&loop->parts, state, error)) return loop;
  loop_destroy(loop);
  return NULL;
}

void loop_destroy(AdaptiveLoop *loop) {
  if (!loop) return;
  parts_release(&loop->parts);
  pool_release(&loop->pool);
}

static void collect_diffusions(AdaptiveLoop *loop) {
  DiffusionWork *work = loop->parts.scheme->diffusion.work;
  loop->diffusions += work->variables;
  work->variables = 0;
}

static void count_step(AdaptiveLoop *loop) {
  const State *state = loop->state;
  Profile *profile = &loop->profile;
  const Tableau *tableau = stepper_last_tableau(loop->parts.stepper);
  const double unknowns = (double)mesh_cell_total(state->mesh) * state_cell_width(state);
  int stages = 0;
  for (int index = 0; index < tableau->stages; index++) stages += tableau->stage[index].keep > 0;
  collect_diffusions(loop);
  workload_note(&loop->workload, stages, loop->diffusions);
  profile->tally[TALLY_DIFFUSIONS] += loop->diffusions;
  loop->diffusions = 0;
  profile->tally[TALLY_STEPS]++;
  profile->steps_by[tableau->kind]++;
  profile->tally[TALLY_STAGES] += stages;
  profile->tally[TALLY_UNKNOWN_STAGES] += stages * unknowns;
  profile->tally[TALLY_MOST_UNKNOWNS] = fmax(profile->tally[TALLY_MOST_UNKNOWNS], unknowns);
}

/* Takes over the mesh, which may be NULL after a failure. */
static bool move_to(AdaptiveLoop *loop, Mesh *mesh, Error *error) {
  if (!mesh) return false;
  collect_diffusions(loop);
  parts_release(&loop->parts);
  loop->workload.waited = 0;
  return transfer(loop->state, mesh, viscous_cell_cost(&loop->workload, loop->state), error) &&
         parts_create(&loop->parts, loop->state, error);
}

static bool repartition(AdaptiveLoop *loop, Error *error) {
  const double since = wall_seconds();
  const bool done = move_to(loop, next_mesh(loop->state, AS_IT_IS, error), error);
  profile_book(&loop->profile, TIMER_REPARTITION, since);
  return done;
}

bool loop_step(AdaptiveLoop *loop, double until, Error *error) {
  if (repartition_is_due(&loop->workload, loop->state) && !repartition(loop, error)) return false;
  const double since = wall_seconds(), time = loop->state->ledger.time;
  const bool done = stepper_step(loop->parts.stepper, until, error);
  if (done) averages_add_step(loop->state, time);
  profile_book(&loop->profile, TIMER_STEP, since);
  if (done) count_step(loop);
  return done && sample_settling(loop->state, error);
}

bool loop_reconstruct(AdaptiveLoop *loop, Error *error) {
  const double since = wall_seconds();
  const bool done = reconstruct(&loop->parts.reconstructor, error);
  profile_book(&loop->profile, TIMER_RECONSTRUCT, since);
  return done;
}

bool loop_estimate(AdaptiveLoop *loop, Error *error) {
  const double since = wall_seconds();
  const bool done =
      estimate(loop->parts.scheme, error) && advance_bounds(&loop->parts.bounder, error);
  profile_book(&loop->profile, TIMER_ESTIMATE, since);
  return done;
}

void loop_mark(AdaptiveLoop *loop) {
  const double since = wall_seconds();
  mark(&loop->parts.marker);
  profile_book(&loop->profile, TIMER_MARK, since);
}

Profile *loop_profile(AdaptiveLoop *loop) { return &loop->profile; }

Scheme *loop_scheme(AdaptiveLoop *loop) { return loop->parts.scheme; }

bool loop_refine(AdaptiveLoop *loop, Error *error) {
  if (!refinement_is_flagged(loop->state)) return true;
  const double since = wall_seconds();
  const bool done = move_to(loop, next_mesh(loop->state, AS_FLAGGED, error), error) &&
                    limit_moved_solution(loop->parts.scheme, error);
  profile_book(&loop->profile, TIMER_REFINE, since);
  return done;
}
