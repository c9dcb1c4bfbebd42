#include "steady/pseudo_time.h"

#include <string.h>

#include "newton/trust.h"

static const double LONGEST_CFL = 1e12;

/* The factor on the cfl number after a step that has failed. */
static const double RETREAT = 0.2;

bool pseudo_time_open(PseudoTime *time, Scheme *scheme, Error *error) {
  const State *state = scheme->state;
  const size_t longest = (size_t)state->mesh->cell_count * state_cell_width(state);
  *time = (PseudoTime){.scheme = scheme};
  time->newton = newton_create(scheme, &time->local.weighting, error);
  if (!time->newton) return false;
  time->change = POOL_RESERVE(&time->pool, float, longest);
  time->left = POOL_RESERVE(&time->pool, float, longest);
  time->unmarched = POOL_RESERVE(&time->pool, Vec, state_nodal_size(state));
  time->before = POOL_RESERVE(&time->pool, Vec, state_nodal_size(state));
  return ranks_agree(mesh_ranks(state->mesh),
                     local_steps_create(&time->local, scheme, &time->pool, error) &&
                         smearing_create(&time->smearing, scheme, &time->pool, error),
                     error);
}

void pseudo_time_close(PseudoTime *time) {
  newton_destroy(time->newton);
  pool_release(&time->pool);
  time->newton = NULL;
}

static Base base_of(const PseudoTime *time) {
  const State *state = time->scheme->state;
  return (Base){state->u, state->time, time->flux_step, &time->totals,
                smearing_term(&time->smearing)};
}

static void find_local_steps(PseudoTime *time, int degree) {
  local_steps_find(&time->local, time->scheme,
                   (LocalProblem){degree, slowing_of_sound(&time->scheme->state->physics),
                                  time->smearing.acts ? time->smearing.rate : NULL});
}

static bool rebase(PseudoTime *time, Error *error) {
  find_local_steps(time, time->newton->residual.unknowns.degree);
  return newton_rebase(time->newton, base_of(time), error);
}

/* Richtmyer's flux depends on the step in time: the case's, or else the usual one. */
static double step_of_flux(const PseudoTime *time) {
  const State *state = time->scheme->state;
  if (!isnan(state->settings->time.step)) return state->settings->time.step;
  Vec rate = vec_of(0);
  for (int b = 0; b < state->space->batches; b++)
    rate = vec_max(rate, 1 / time->local.weighting.span[b]);
  return state->settings->time.cfl / reduce_max(mesh_ranks(state->mesh), &rate, 1, 1);
}

bool pseudo_time_restart(PseudoTime *time, int degree, Error *error) {
  const State *state = time->scheme->state;
  time->last.is_linear = false;
  scheme_select_model(time->scheme, state->model);
  find_local_steps(time, state->settings->scheme.degree);
  time->flux_step = step_of_flux(time);
  newton_set_degree(time->newton, degree);
  return residual_find_totals(&time->newton->residual, base_of(time), &time->totals, error) &&
         rebase(time, error);
}

bool pseudo_time_smear(PseudoTime *time, double width, Error *error) {
  const bool acted = time->smearing.acts;
  smearing_follow(&time->smearing, width);
  return (!acted && !time->smearing.acts) || rebase(time, error);
}

static NewtonSolve solve(PseudoTime *time, double cfl, double wanted) {
  time->newton->residual.at = base_of(time); /* the state's two arrays may have changed places */
  for (int cell = 0; cell < time->scheme->state->mesh->cell_count; cell++)
    time->newton->shift[cell] =
        (float)(cell_entry(time->scheme->state->space, time->local.pace, 1, cell, 0) / cfl);
  return newton_solve(time->newton, wanted, time->change);
}

double pseudo_time_predict(PseudoTime *time) {
  const double wanted = 0.01, left = solve(time, LONGEST_CFL, wanted).gmres.reduction;
  residual_displace(&time->newton->residual, time->change, 1);
  return left;
}

/* The residual rises for a while as a shock travels. */
static double growth_of_cfl(const PseudoStep *step) {
  const double ratio = step->ratio;
  if (!step->is_taken) return RETREAT;
  if (step->is_linear) return 10;
  return ratio < 0.3 ? 4 : ratio < 0.9 ? 2 : ratio < 1.2 ? 1.2 : 0.5;
}

/* Draws the trial's cells towards their means, as far as they need. False if a mean is lost. */
static bool keep_positive(const PseudoTime *time) {
  Scheme *scheme = time->scheme;
  const Residual *residual = &time->newton->residual;
  const PositivitySweep sweep =
      positivity_of_all(&scheme->limiter, residual->trial, scheme->traces);
  PARALLEL(scheme->state->space->batches,
           trace_task(&(TraceSweep){scheme->state, NULL, residual->trial, scheme->traces}),
           positivity_task(&sweep));
  return scheme->limiter.positivity ? first_lost_cell(&scheme->limiter) == NONE
                                    : trial_is_admissible(residual);
}

/* Leaves the step in the trial. Its three stages are, for a linear problem, those of ssp3. */
static bool explicit_step(PseudoTime *time, double length) {
  Residual *residual = &time->newton->residual;
  const float *rate = time->newton->right;
  for (int to_go = 3;; to_go--) {
    residual_displace(residual, rate, length / to_go);
    if (!keep_positive(time)) return false;
    if (to_go == 1) return true;
    if (!residual_collect(residual, time->left)) return false;
    rate = time->left;
  }
}

static void keep(const PseudoTime *time, Vec *copy) {
  const State *state = time->scheme->state;
  memcpy(copy, state->u, state_nodal_size(state) * sizeof(Vec));
}

static bool move_to(PseudoTime *time, const Vec *u, Error *error) {
  State *state = time->scheme->state;
  memcpy(state->u, u, state_nodal_size(state) * sizeof(Vec));
  return rebase(time, error);
}

bool pseudo_time_march(PseudoTime *time, int steps, Error *error) {
  const double recovery = 1.2, full = 0.8;
  time->newton->residual.at = base_of(time);
  keep(time, time->unmarched);
  double length = full;
  for (int step = 0; step < steps; step++) {
    const bool is_good = explicit_step(time, length);
    length = is_good ? fmin(recovery * length, full) : length / 2;
    if (is_good &&
        !(move_to(time, time->newton->residual.trial, &(Error){0}) && isfinite(time->newton->norm)))
      return move_to(time, time->unmarched, error);
  }
  return true;
}

/* A linear model moves a shock badly, and what it gets wrong lies in a few cells. A line search
 * would shorten the whole step for their sake. A few explicit steps mend them instead. */
static bool relax(PseudoTime *time, double enough, Error *error) {
  enum { STEPS_IN_ROUND = 8, MOST_ROUNDS = 3 };
  const double worthwhile = 0.85;
  for (int round = 0; round < MOST_ROUNDS && time->newton->norm > enough; round++) {
    const double before = time->newton->norm;
    if (!pseudo_time_march(time, STEPS_IN_ROUND, error)) return false;
    if (!(time->newton->norm < before)) return move_to(time, time->unmarched, error);
    if (!(time->newton->norm < worthwhile * before)) break;
  }
  return true;
}

/* Leaves the trusted part of the change in the trial, and judges it. False if it is not admissible.
 */
static bool try_change(PseudoTime *time) {
  const double linear = 0.2;
  Newton *newton = time->newton;
  Residual *residual = &newton->residual;
  PseudoStep *step = &time->last;
  step->trusted = trust_shorten(residual, time->change);
  step->change = unknowns_norm(&residual->unknowns, time->change);
  newton_unshift(newton, time->change, memset(time->left, 0, newton->gmres.length * sizeof(float)));
  step->inertia = unknowns_norm(&residual->unknowns, time->left) / newton->norm;
  residual_displace(residual, time->change, 1);
  if (!trial_is_admissible(residual) || !residual_collect(residual, time->left)) return false;
  newton_unshift(newton, time->change, time->left);
  const double left = unknowns_norm(&residual->unknowns, time->left);
  step->is_linear = left < (linear + step->linear.reduction) * newton->norm;
  return isfinite(left);
}

/* Moves to the trial, unless the residual then rises by much. */
static bool take_change(PseudoTime *time, Error *error) {
  const double most_rise = 3, enough = 0.5, norm = time->newton->norm;
  PseudoStep *step = &time->last;
  keep(time, time->before);
  if (!move_to(time, time->newton->residual.trial, error)) return false;
  if (!step->is_linear && !relax(time, enough * norm, error)) return false;
  step->ratio = time->newton->norm / norm;
  step->is_taken = step->ratio < most_rise || (step->is_linear && isfinite(step->ratio));
  return step->is_taken || move_to(time, time->before, error);
}

bool pseudo_time_step(PseudoTime *time, double goal, Error *error) {
  const double margin = 0.3, usual = time->last.is_linear ? 0.03 : 0.1;
  const NewtonSolve solved =
      solve(time, time->cfl, fmin(fmax(usual, margin * goal / time->newton->norm), margin));
  PseudoStep *step = &time->last;
  *step = (PseudoStep){.trusted = 1, .linear = solved.gmres};
  const bool is_admissible = step->linear.reduction < 1 && try_change(time);
  if (!(is_admissible ? take_change(time, error) : rebase(time, error))) return false;
  /* The Jacobian of a shock that has moved is of little use. */
  if (step->is_taken && !step->is_linear && step->trusted < 1 &&
      scheme_sensor(time->scheme)->anywhere)
    newton_forget(time->newton);
  const double growth = !is_poor(step->linear) ? growth_of_cfl(step)
                        : solved.is_fresh      ? RETREAT
                                               : 1;
  time->cfl = fmin(growth * time->cfl, LONGEST_CFL);
  return true;
}
