#include "time/esdirk.h"

#include <string.h>

#include "dg/data.h"
#include "newton/local_steps.h"
#include "newton/newton.h"
#include "newton/trust.h"
#include "scheme/slow_flow.h"
#include "state/nodal.h"

#define GAMMA_OF_ESDIRK 0.25

const ButcherTableau ESDIRK = {
    .a = {{0},
          {0.25, GAMMA_OF_ESDIRK},
          {8611.0 / 62500, -1743.0 / 31250, GAMMA_OF_ESDIRK},
          {5012029.0 / 34652500, -654441.0 / 2922500, 174375.0 / 388108, GAMMA_OF_ESDIRK},
          {15267082809.0 / 155376265600, -71443401.0 / 120774400, 730878875.0 / 902184768,
           2285395.0 / 8070912, GAMMA_OF_ESDIRK},
          {82889.0 / 524892, 0, 15625.0 / 83664, 69875.0 / 102672, -2260.0 / 8211,
           GAMMA_OF_ESDIRK}},
    .time = {0, 0.5, 83.0 / 250, 31.0 / 50, 17.0 / 20, 1},
    .embedded = {4586570599.0 / 29645900160, 0, 178811875.0 / 945068544, 814220225.0 / 1159782912,
                 -3700637.0 / 11593932, 61727.0 / 225920}};

enum { MIDDLE_STAGE = 1, LAST_STAGE = ESDIRK_STAGES - 1 };

struct Esdirk {
  Scheme *scheme;
  Newton *newton;
  LocalSteps local;
  Totals totals;                                /* that the stage must have */
  double first_total[MAX_FIELDS];               /* those of u */
  double total_rate[ESDIRK_STAGES][MAX_FIELDS]; /* of the fields that are closed */
  Vec *increment[ESDIRK_STAGES];                /* τ k_0, and then U_j - u */
  Vec *known;                                   /* R_i - u */
  double size, jacobian_size; /* of this step, and of that which the Jacobian was taken in */
  float *change;
  Pool pool;
};

static bool allocate(Esdirk *esdirk, Error *error) {
  const State *state = esdirk->scheme->state;
  for (int j = 0; j < ESDIRK_STAGES; j++)
    esdirk->increment[j] = POOL_RESERVE(&esdirk->pool, Vec, state_nodal_size(state));
  esdirk->known = POOL_RESERVE(&esdirk->pool, Vec, state_nodal_size(state));
  esdirk->change =
      POOL_RESERVE(&esdirk->pool, float, (size_t)state->mesh->cell_count *state_cell_width(state));
  return local_steps_create(&esdirk->local, esdirk->scheme, &esdirk->pool, error);
}

Esdirk *esdirk_create(Scheme *scheme, Error *error) {
  Ranks *ranks = mesh_ranks(scheme->state->mesh);
  Esdirk *esdirk = POOL_NEW(Esdirk, error);
  if (ranks_agree(ranks, esdirk, error)) {
    esdirk->scheme = scheme;
    esdirk->newton = newton_create(scheme, &esdirk->local.weighting, error);
    if (esdirk->newton && ranks_agree(ranks, allocate(esdirk, error), error)) {
      esdirk->newton->keeps_shift = true; /* at 0: the passing of time is part of the residual */
      return esdirk;
    }
  }
  esdirk_destroy(esdirk);
  return NULL;
}

void esdirk_destroy(Esdirk *esdirk) {
  if (!esdirk) return;
  newton_destroy(esdirk->newton);
  pool_release(&esdirk->pool);
}

/* In evaluations of the operator, by the counts of operations. A solve with the factors reads some
 * ten blocks to a cell, and to make them takes as many products of blocks. */
static double work_of_iteration(const State *state) { return 3 + state_cell_width(state) / 8.0; }

static double work_of_factors(const State *state) {
  const double block = state_cell_width(state);
  return block * (2 + block / 16);
}

double esdirk_usual_work(const State *state) {
  enum { ITERATIONS = 40, STEPS_TO_A_JACOBIAN = 10, COLOURS_TO_A_DIMENSION = 4 };
  return ITERATIONS * work_of_iteration(state) +
         (COLOURS_TO_A_DIMENSION * state->mesh->dim * state_cell_width(state) +
          work_of_factors(state)) /
             STEPS_TO_A_JACOBIAN;
}

/* Σ weight_j τ k_j over the first stages, as a sum of their increments. The rates themselves would
 * magnify what a solve has left. */
static void sum_of_rates(const Esdirk *esdirk, const double *weight, int stages, Vec *sum) {
  double left[ESDIRK_STAGES];
  Term terms[ESDIRK_STAGES];
  memcpy(left, weight, sizeof left);
  for (int j = stages - 1; j >= 0; j--) {
    terms[j] = (Term){j > 0 ? left[j] / GAMMA_OF_ESDIRK : left[0], esdirk->increment[j]};
    for (int k = 0; k < j; k++) left[k] -= terms[j].weight * ESDIRK.a[j][k];
  }
  nodal_combine(esdirk->scheme->state, NULL, sum, terms, stages);
}

static void add_passing_of_time(const void *context, const Vec *u, int batch, Vec *rates) {
  const Esdirk *esdirk = context;
  const State *state = esdirk->scheme->state;
  const size_t width = state_cell_width(state), first = batch * width;
  const double shift = 1 / (GAMMA_OF_ESDIRK * esdirk->size);
  for (size_t k = 0; k < width; k++)
    rates[k] -= shift * ((u[first + k] - state->previous[first + k]) - esdirk->known[first + k]);
}

static Base base_of(Esdirk *esdirk, int stage) {
  const State *state = esdirk->scheme->state;
  return (Base){.u = state->u,
                .time = state->time + ESDIRK.time[stage] * esdirk->size,
                .totals = &esdirk->totals,
                .term = {.add = add_passing_of_time, .context = esdirk}};
}

/* An increment over u, at a share of the step. */
typedef struct {
  double time;
  const Vec *increment;
} Known;

/* The parabola through u and two others. The stages are exact to no higher degree. */
static void predict(const State *state, double time, Known a, Known b) {
  COMBINE(
      state, NULL, state->u, {time * (time - b.time) / (a.time * (a.time - b.time)), a.increment},
      {time * (time - a.time) / (b.time * (b.time - a.time)), b.increment}, {1, state->previous});
}

/* The past lies in the places of the last two stages, until those are reached. */
enum { PAST_START = LAST_STAGE, PAST_MIDDLE = LAST_STAGE - 1 };

/* Returns the length of the last step, over that of this one; or 0 if it is of no use. */
static double keep_past(const Esdirk *esdirk, const StepMiddle *middle) {
  const double shortest = 0.25;
  const State *state = esdirk->scheme->state;
  if (!middle->is_kept || state->step_size < shortest * esdirk->size) return 0;
  COMBINE(state, NULL, esdirk->increment[PAST_START], {1, state->previous}, {-1, state->u});
  COMBINE(state, NULL, esdirk->increment[PAST_MIDDLE], {1, middle->u}, {-1, state->u});
  return state->step_size / esdirk->size;
}

static Known stage_as_known(const Esdirk *esdirk, int stage) {
  return (Known){ESDIRK.time[stage], esdirk->increment[stage]};
}

static void guess_stage(const Esdirk *esdirk, int stage, double past) {
  const State *state = esdirk->scheme->state;
  const double time = ESDIRK.time[stage];
  const Known before = {-past / 2, esdirk->increment[PAST_MIDDLE]};
  if (stage > 2)
    predict(state, time, stage_as_known(esdirk, stage == 3 ? 1 : stage - 1),
            stage_as_known(esdirk, stage == LAST_STAGE ? 3 : 2));
  else if (past > 0)
    predict(state, time, before,
            stage == 1 ? (Known){-past, esdirk->increment[PAST_START]} : stage_as_known(esdirk, 1));
  else if (stage == 2)
    COMBINE(state, NULL, state->u, {time / ESDIRK.time[1], esdirk->increment[1]},
            {1, state->previous});
}

static void move_to(const Esdirk *esdirk, const Vec *u) {
  const State *state = esdirk->scheme->state;
  memcpy(state->u, u, state_nodal_size(state) * sizeof(Vec));
}

/* Of a guess, as much as can be trusted. */
static void keep_guess_admissible(const Esdirk *esdirk) {
  const State *state = esdirk->scheme->state;
  const Residual *residual = &esdirk->newton->residual;
  memcpy(residual->trial, state->u, state_nodal_size(state) * sizeof(Vec));
  if (!trial_is_admissible(residual)) move_to(esdirk, state->previous);
}

static bool data_changes(const Scheme *scheme) {
  return scheme->boundaries.use_time || formulas_use(&scheme->state->settings->source, ON_TIME);
}

static void note_total_rates(Esdirk *esdirk, int stage, const Vec *rates) {
  const State *state = esdirk->scheme->state;
  for (int f = 0; f < state->physics.fields; f++)
    esdirk->total_rate[stage][f] = esdirk->totals.is_held[f] ? total_of(state, rates, NULL, f) : 0;
}

/* A solve leaves an error in the totals too. Those that change only by the data are known without
 * it, so each stage is held to them. */
static bool set_totals(Esdirk *esdirk, int stage, Error *error) {
  const State *state = esdirk->scheme->state;
  Residual *residual = &esdirk->newton->residual;
  Totals *totals = &esdirk->totals;
  if (!totals->any_held) return true;
  residual->at = base_of(esdirk, stage);
  if (!data_changes(esdirk->scheme))
    memcpy(esdirk->total_rate[stage], totals->growth, sizeof totals->growth);
  else if (residual_rates(residual, state->u, residual->trial, error))
    note_total_rates(esdirk, stage, residual->trial);
  else
    return false;
  for (int f = 0; f < state->physics.fields; f++) {
    double rate = 0;
    for (int j = 0; j <= stage; j++) rate += ESDIRK.a[stage][j] * esdirk->total_rate[j][f];
    totals->total[f] = esdirk->first_total[f] + esdirk->size * rate;
  }
  totals_restore(totals, state, state->previous, state->u, residual->drift);
  return true;
}

static bool take_first_stage(Esdirk *esdirk, Error *error) {
  const State *state = esdirk->scheme->state;
  Residual *residual = &esdirk->newton->residual;
  Totals *totals = &esdirk->totals;
  if (!residual_find_totals(residual, base_of(esdirk, 0), totals, error)) return false;
  COMBINE(state, NULL, esdirk->increment[0], {esdirk->size, residual->trial});
  for (int f = 0; f < state->physics.fields; f++) {
    totals->any_held |= totals->is_held[f] = totals->is_closed[f];
    esdirk->first_total[f] = totals->total[f];
    esdirk->total_rate[0][f] = totals->growth[f];
  }
  return true;
}

static void count_solve(Esdirk *esdirk, NewtonSolve solve, EsdirkStep *step) {
  const State *state = esdirk->scheme->state;
  const double columns =
      solve.is_fresh ? esdirk->newton->jacobian.colouring.count * state_cell_width(state) : 0;
  step->evaluations += 1 + 2 * solve.gmres.iterations + columns;
  step->work += 2 + solve.gmres.iterations * work_of_iteration(state) +
                (solve.is_fresh ? columns + work_of_factors(state) : 0);
  if (solve.is_fresh) esdirk->jacobian_size = esdirk->size;
}

/* In the norm without sound, a slow flow's pressure would be left with errors above ρv². So it
 * counts in that unit here, as far as rounding lets a solve get so close. */
static double change_by_solve(const Esdirk *esdirk, double close) {
  const State *state = esdirk->scheme->state;
  const double z = slowness_of_flow(&state->physics),
               closest = fmax(1e-6, 1e3 * esdirk->local.weighting.rounding);
  FieldErrors change = field_errors(state, WITHOUT_SOUND, esdirk->newton->residual.trial, state->u);
  if (z < 1)
    change.of[pressure_field(&state->physics)] *= fmax(fmin(close / closest, 1) / (z * z), 1);
  return all_fields(change);
}

/* Leaves the stage in state->u. What is left to go is judged by the last change, and by the share
 * of the residual that this has left. */
static bool solve_stage(Esdirk *esdirk, int stage, EsdirkStep *step, Error *error) {
  enum { MOST_ITERATIONS = 8 };
  const double close = 0.1 * step->allowed, wanted = 0.05,
               rounding = 10 * esdirk->local.weighting.rounding;
  Newton *newton = esdirk->newton;
  if (!newton_rebase(newton, base_of(esdirk, stage), error)) return false;
  step->evaluations++;
  step->work++;
  step->is_solved = newton->norm < rounding;
  for (int k = 0; k < MOST_ITERATIONS && !step->is_solved && isfinite(newton->norm); k++) {
    const double before = newton->norm;
    const NewtonSolve solve = newton_solve(newton, wanted, esdirk->change);
    count_solve(esdirk, solve, step);
    if (is_poor(solve.gmres) && solve.is_fresh) break;
    const double trusted = trust_shorten(&newton->residual, esdirk->change);
    if (trusted < 1) residual_displace(&newton->residual, esdirk->change, 1);
    if (!trial_is_admissible(&newton->residual)) break;
    const double change = change_by_solve(esdirk, close);
    move_to(esdirk, newton->residual.trial);
    if (!newton_rebase(newton, base_of(esdirk, stage), error)) return false;
    const double ratio = fmin(fmax(newton->norm / before, solve.gmres.reduction), 0.9);
    step->is_solved = isfinite(newton->norm) && trusted == 1 && !is_poor(solve.gmres) &&
                      (change * ratio < close * (1 - ratio) || newton->norm < rounding);
  }
  return true;
}

static void prepare(Esdirk *esdirk) {
  const double far = 2.5;
  Scheme *scheme = esdirk->scheme;
  const State *state = scheme->state;
  if (esdirk->size > far * esdirk->jacobian_size || far * esdirk->size < esdirk->jacobian_size)
    newton_forget(esdirk->newton);
  esdirk->local.thermal_spread = fit_to_flow(&scheme->boundaries).thermal_spread;
  local_steps_find(
      &esdirk->local, scheme,
      (LocalProblem){state->settings->scheme.degree, .slowing = slowness_of_flow(&state->physics)});
}

/* The embedded weights lie so near the true ones that at ωτ = 1, the longest useful step, a wave's
 * true error is several times their difference. */
static double embedded_error(const Esdirk *esdirk, ErrorNorm norm) {
  const double margin = 4;
  const State *state = esdirk->scheme->state;
  sum_of_rates(esdirk, ESDIRK.embedded, ESDIRK_STAGES, esdirk->known);
  return margin *
         all_fields(field_errors(state, norm, esdirk->known, esdirk->increment[LAST_STAGE]));
}

bool esdirk_step(Esdirk *esdirk, EsdirkStep *step, Error *error) {
  State *state = esdirk->scheme->state;
  esdirk->size = step->size;
  const double past = keep_past(esdirk, step->middle);
  step->middle->is_kept = false;
  state_keep_as_previous(state);
  prepare(esdirk);
  if (!take_first_stage(esdirk, error)) return false;
  for (int stage = 1; stage < ESDIRK_STAGES; stage++) {
    sum_of_rates(esdirk, ESDIRK.a[stage], stage, esdirk->known);
    guess_stage(esdirk, stage, past);
    keep_guess_admissible(esdirk);
    if (!set_totals(esdirk, stage, error) || !solve_stage(esdirk, stage, step, error)) return false;
    if (!step->is_solved) {
      newton_forget(esdirk->newton);
      return true;
    }
    COMBINE(state, NULL, esdirk->increment[stage], {1, state->u}, {-1, state->previous});
    if (stage == MIDDLE_STAGE) COMBINE(state, NULL, step->middle->u, {1, state->u});
  }
  step->middle->is_kept = true;
  step->error = embedded_error(esdirk, step->norm);
  return true;
}
