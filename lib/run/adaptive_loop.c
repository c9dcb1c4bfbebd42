#include "run/adaptive_loop.h"

#include "adapt/mark.h"
#include "base/progress.h"
#include "run/remesh.h"
#include "scheme/initial.h"
#include "time/classes.h"
#include "time/trim_stiffness.h"

/* All that depends on the mesh. */
typedef struct {
  Scheme *scheme;
  Stepper *stepper;
  Bounder bounder;
  Marker marker;
  Pool pool;
} Parts;

struct AdaptiveLoop {
  Simulation *simulation;
  Parts parts;
  double diffusions; /* since the last step, and so with those of the estimator */
  Workload workload;
  Profile profile;
  Pool pool;
};

static bool parts_create(Parts *parts, Simulation *simulation, Error *error) {
  parts->scheme = scheme_create(&simulation->state, error);
  if (!parts->scheme) return false;
  trim_stiffness(parts->scheme);
  parts->stepper =
      stepper_create(parts->scheme, &simulation->controller,
                     arena_with_reconstruction(parts->scheme, &simulation->reconstruction), error);
  const bool made =
      parts->stepper &&
      bounder_create(&parts->bounder, parts->scheme, &simulation->bounds, &parts->pool, error) &&
      marker_create(&parts->marker, parts->scheme, &simulation->indicators, &simulation->marks,
                    &parts->pool, error);
  return ranks_agree(mesh_ranks(simulation->state.mesh), made, error);
}

static void parts_release(Parts *parts) {
  stepper_destroy(parts->stepper);
  scheme_destroy(parts->scheme);
  pool_release(&parts->pool);
  *parts = (Parts){0};
}

AdaptiveLoop *loop_create(Simulation *simulation, Error *error) {
  AdaptiveLoop *loop = POOL_NEW(AdaptiveLoop, error);
  if (!loop) return NULL;
  loop->simulation = simulation;
  if (parts_create(&loop->parts, simulation, error)) return loop;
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
  const State *state = &loop->simulation->state;
  Profile *profile = &loop->profile;
  const StepWork work = stepper_last_work(loop->parts.stepper);
  const double unknowns = (double)mesh_cell_total(state->mesh) * state_cell_width(state);
  const double stages = work.evaluations;
  collect_diffusions(loop);
  workload_note(&loop->workload, stages, loop->diffusions);
  profile->tally[TALLY_DIFFUSIONS] += loop->diffusions;
  loop->diffusions = 0;
  profile->tally[TALLY_STEPS]++;
  profile->steps_by[work.kind]++;
  profile->tally[TALLY_STAGES] += stages;
  profile->tally[TALLY_UNKNOWN_STAGES] += stages * unknowns;
  profile->tally[TALLY_MOST_UNKNOWNS] = fmax(profile->tally[TALLY_MOST_UNKNOWNS], unknowns);
}

static void leave_space(AdaptiveLoop *loop) {
  collect_diffusions(loop);
  parts_release(&loop->parts);
  loop->workload.idled = 0;
}

/* Takes over the mesh, which may be NULL after a failure. */
static bool move_to(AdaptiveLoop *loop, Mesh *mesh, Error *error) {
  if (!mesh) return false;
  leave_space(loop);
  loop->workload.waited = 0;
  return simulation_move(loop->simulation, mesh,
                         viscous_cell_cost(&loop->workload, &loop->simulation->state), error) &&
         parts_create(&loop->parts, loop->simulation, error);
}

static bool repartition(AdaptiveLoop *loop, Error *error) {
  const double since = wall_seconds();
  const bool done = move_to(loop, next_mesh(loop->simulation, AS_IT_IS, error), error);
  profile_book(&loop->profile, TIMER_REPARTITION, since);
  return done;
}

static bool regroup(AdaptiveLoop *loop, Error *error) {
  const Mesh *mesh = loop->simulation->state.mesh;
  Pool pool = {0};
  CellClass *class_of = POOL_RESERVE(&pool, CellClass, mesh->cell_count);
  bool done = ranks_agree(mesh_ranks(mesh), pool_check(&pool, error), error);
  if (done) {
    classify_cells(&loop->parts.scheme->set, stepper_last_work(loop->parts.stepper).pairing,
                   class_of);
    leave_space(loop);
    loop->workload.regroupings++;
    done = simulation_regroup(loop->simulation, class_of, error) &&
           parts_create(&loop->parts, loop->simulation, error);
  }
  pool_release(&pool);
  return done;
}

bool loop_step(AdaptiveLoop *loop, double until, Error *error) {
  Simulation *simulation = loop->simulation;
  State *state = &simulation->state;
  if (repartition_is_due(&loop->workload, state) && !repartition(loop, error)) return false;
  const double since = wall_seconds(), time = state->time;
  if (regrouping_is_due(&loop->workload, loop->parts.scheme,
                        stepper_last_work(loop->parts.stepper)) &&
      !regroup(loop, error))
    return false;
  simulation->phase = PHASE_SOLUTION;
  const bool done = stepper_step(loop->parts.stepper, until, error);
  if (done) averages_add_step(&simulation->averages, state, time);
  profile_book(&loop->profile, TIMER_STEP, since);
  if (done) count_step(loop);
  return done && sample_settling(&simulation->settling, state, &simulation->marks, error);
}

bool loop_reconstruct(AdaptiveLoop *loop, Error *error) {
  const double since = wall_seconds();
  const bool done = reconstruct(loop->parts.scheme, &loop->simulation->reconstruction, error);
  if (done) loop->simulation->phase = PHASE_RECONSTRUCTED;
  profile_book(&loop->profile, TIMER_RECONSTRUCT, since);
  return done;
}

bool loop_estimate(AdaptiveLoop *loop, Error *error) {
  Simulation *simulation = loop->simulation;
  Scheme *scheme = loop->parts.scheme;
  const double since = wall_seconds();
  const bool done =
      estimate_rates(scheme, &simulation->reconstruction, &simulation->controller,
                     simulation->indicators.rates, error) &&
      advance_indicators(scheme, &simulation->indicators,
                         estimate_is_due(scheme->state, &simulation->marks), error) &&
      advance_bounds(&loop->parts.bounder, simulation->reconstruction.faces.state, error);
  if (done) simulation->phase = PHASE_ESTIMATED;
  profile_book(&loop->profile, TIMER_ESTIMATE, since);
  return done;
}

void loop_mark(AdaptiveLoop *loop) {
  const double since = wall_seconds();
  mark_model(&loop->parts.marker);
  if (simulation_holds(loop->simulation, PHASE_ESTIMATED)) {
    mark_mesh(&loop->parts.marker);
    loop->simulation->phase = PHASE_MARKED;
  }
  profile_book(&loop->profile, TIMER_MARK, since);
}

Profile *loop_profile(AdaptiveLoop *loop) { return &loop->profile; }

Scheme *loop_scheme(AdaptiveLoop *loop) { return loop->parts.scheme; }

bool loop_refine(AdaptiveLoop *loop, Error *error) {
  if (!refinement_is_flagged(loop->simulation)) return true;
  const double since = wall_seconds();
  const bool done = move_to(loop, next_mesh(loop->simulation, AS_FLAGGED, error), error) &&
                    limit_moved_solution(loop->parts.scheme, error);
  profile_book(&loop->profile, TIMER_REFINE, since);
  return done;
}
