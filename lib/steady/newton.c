#include "steady/newton.h"

#include <string.h>

#include "base/memory.h"
#include "steady/relax.h"
#include "steady/trust.h"

enum { OWN_VECTORS = 5 };

/* In iterations of GMRES. The factors are reused until they have cost as many extra ones as
 * renewing them would. */
enum { FACTORS_COST = 25, MOST_ITERATIONS = 3 * KRYLOV_DIMENSION };

static const double LONGEST_CFL = 1e12;

bool newton_check_memory(const State *state, double cells, Error *error) {
  const Ranks *ranks = mesh_ranks(state->mesh);
  const int dim = state->mesh->dim, degree = state->settings->scheme.degree;
  const double block = state->physics.fields * pow(degree + 1, dim);
  const double floats =
      block * (block * jacobian_blocks_per_cell(dim) + GMRES_VECTORS + OWN_VECTORS);
  const double doubles = 16 * block; /* the residual's, and the solver's as yet untouched */
  Need need = need_of(cells / (ranks ? ranks->count : 1) *
                      (floats * sizeof(float) + doubles * sizeof(double)));
  need.others = ranks ? ranks->on_machine - 1 : 0;
  char what[sizeof "each rank's share of the steady solve on 1000000000 cells of degree 10"];
  snprintf(what, sizeof what, "%sthe steady solve on %.0f cells of degree %d",
           ranks ? "each rank's share of " : "", cells, degree);
  return memory_check(need, what, "use fewer cells or levels, or a lower degree", error);
}

static bool build(Newton *newton, Scheme *scheme, Error *error) {
  const State *state = scheme->state;
  const size_t longest = (size_t)state->mesh->cell_count * state_cell_width(state);
  Pool *pool = &newton->pool;
  if (!newton_check_memory(state, (double)mesh_cell_total(state->mesh), error)) return false;
  newton->right = POOL_RESERVE(pool, float, longest);
  newton->change = POOL_RESERVE(pool, float, longest);
  newton->left = POOL_RESERVE(pool, float, longest);
  newton->room = POOL_RESERVE(pool, float, 2 * longest);
  return residual_create(&newton->residual, scheme, pool, error) &&
         jacobian_create(&newton->jacobian, &newton->residual, pool, error) &&
         gmres_create(&newton->gmres, mesh_ranks(state->mesh), longest, pool, error);
}

Newton *newton_create(Scheme *scheme, Error *error) {
  Newton *newton = POOL_NEW(Newton, error);
  if (ranks_agree(mesh_ranks(scheme->state->mesh), newton && build(newton, scheme, error), error))
    return newton;
  newton_destroy(newton);
  return NULL;
}

void newton_destroy(Newton *newton) {
  if (newton) pool_release(&newton->pool);
}

static bool rebase(Newton *newton, Error *error) {
  if (!residual_rebase(&newton->residual, newton->right, error)) return false;
  newton->norm = residual_norm(&newton->residual, newton->right);
  return true;
}

bool newton_restart(Newton *newton, int degree, Error *error) {
  newton->has_factors = false;
  newton->is_linear = false;
  if (!residual_restart(&newton->residual, degree, error)) return false;
  newton->gmres.length = residual_length(&newton->residual);
  return rebase(newton, error);
}

void newton_shorten(Newton *newton, double cfl) {
  newton->cfl = fmin(newton->cfl, cfl);
  newton->has_factors = false;
}

/* x/cfl less the derivative of the residual along x, by a difference. */
static bool apply_jacobian(void *context, const float *x, float *out) {
  Newton *newton = context;
  Residual *residual = &newton->residual;
  const double nudge = 3e-8 / residual_norm(residual, x);
  if (!(nudge > 0 && isfinite(nudge))) return false;
  residual_displace(residual, x, nudge);
  if (!residual_evaluate(residual, SENSOR_FOLLOWS)) return false;
  residual_difference(residual, -1 / nudge, out);
  const float shift = (float)(1 / newton->cfl);
  for (size_t k = 0; k < newton->gmres.length; k++) out[k] += shift * x[k];
  return true;
}

static void precondition(void *context, const float *b, float *x) {
  ilu_solve(&((const Newton *)context)->jacobian.ilu, b, x);
}

static bool factors_are_stale(const Newton *newton) {
  return !newton->has_factors || newton->wasted_iterations > FACTORS_COST;
}

/* The factors are made for the longer steps that will follow. Their shift stays far above the
 * rounding of a float, and further where a held total makes the Jacobian singular. Leaves none if
 * it breaks down. */
static void factorise(Newton *newton) {
  const double look_ahead = 3, longest = newton->residual.totals.any_held ? 3e3 : 1e5;
  const double cfl = fmin(look_ahead * newton->cfl, longest);
  Jacobian *jacobian = &newton->jacobian;
  newton->has_factors = false;
  newton->wasted_iterations = 0;
  if (jacobian_assemble(jacobian, 1 / cfl) &&
      !ranks_any(newton->gmres.ranks, !ilu_factorise(&jacobian->ilu)))
    newton->has_factors = true;
}

static GmresResult solve(Newton *newton, double goal, bool is_fresh) {
  const int most_if_old = 2 * (newton->fresh_iterations + FACTORS_COST);
  const int most_iterations =
      is_fresh || MOST_ITERATIONS < most_if_old ? MOST_ITERATIONS : most_if_old;
  const double usual = newton->is_linear ? 0.01 : 0.03, margin = 0.3;
  const double wanted = fmin(fmax(usual, margin * goal / newton->norm), margin);
  const GmresResult result =
      gmres_solve(&newton->gmres, (LinearSystem){apply_jacobian, precondition, newton},
                  newton->right, wanted, most_iterations, newton->change);
  if (is_fresh) newton->fresh_iterations = result.iterations;
  if (result.iterations > newton->fresh_iterations)
    newton->wasted_iterations += result.iterations - newton->fresh_iterations;
  return result;
}

/* What the step leaves of its own equation, which is small if its linear model held. */
static double unsteady_norm(const Newton *newton) {
  const float shift = (float)(1 / newton->cfl);
  for (size_t k = 0; k < newton->gmres.length; k++)
    newton->room[k] = newton->left[k] - shift * newton->change[k];
  return residual_norm(&newton->residual, newton->room);
}

/* By the ratio of the residuals after and before. It rises for a while as a shock travels. */
static double growth_of_cfl(const Newton *newton, double ratio) {
  if (!newton->last.is_taken) return 0.2;
  if (newton->is_linear) return 10;
  return ratio < 0.3 ? 4 : ratio < 0.9 ? 2 : ratio < 1.2 ? 1.2 : 0.5;
}

/* Relaxes the change if need be, and gives the ratio of the residuals. */
static double try_change(Newton *newton) {
  const double linear = 0.2, enough = 0.3;
  Candidate candidate = {newton->change, .left = newton->left};
  newton->last.trusted = trust_shorten(&newton->residual, newton->change);
  candidate_evaluate(&candidate, &newton->residual);
  if (isinf(candidate.norm)) return HUGE_VAL;
  newton->is_linear =
      unsteady_norm(newton) < (linear + newton->last.linear.reduction) * newton->norm;
  if (!newton->is_linear) relax(&candidate, &newton->residual, enough * newton->norm, newton->room);
  return candidate.norm / newton->norm;
}

double newton_predict(Newton *newton) {
  const double wanted = 0.01, cfl = newton->cfl;
  newton->cfl = LONGEST_CFL;
  if (factors_are_stale(newton)) factorise(newton);
  double left = 1;
  memset(newton->change, 0, newton->gmres.length * sizeof(float));
  if (newton->has_factors)
    left = gmres_solve(&newton->gmres, (LinearSystem){apply_jacobian, precondition, newton},
                       newton->right, wanted, MOST_ITERATIONS, newton->change)
               .reduction;
  newton->cfl = cfl;
  residual_displace(&newton->residual, newton->change, 1);
  return left;
}

bool newton_step(Newton *newton, double goal, Error *error) {
  const double most_rise = 3, poor = 0.5;
  const bool is_fresh = factors_are_stale(newton);
  if (is_fresh) factorise(newton);
  NewtonStep *step = &newton->last;
  *step = (NewtonStep){.trusted = 1, .linear.reduction = 1};
  if (newton->has_factors) step->linear = solve(newton, goal, is_fresh);
  newton->is_linear = false;
  const double ratio = step->linear.reduction < 1 ? try_change(newton) : HUGE_VAL;
  step->is_taken = ratio < most_rise || (newton->is_linear && isfinite(ratio));
  if (step->is_taken) {
    step->change = residual_norm(&newton->residual, newton->change);
    residual_accept(&newton->residual, newton->change);
  }
  if (step->linear.reduction > poor) {
    newton->has_factors = false;
    newton->cfl *= is_fresh ? 0.2 : 1;
  } else {
    newton->cfl = fmin(newton->cfl * growth_of_cfl(newton, ratio), LONGEST_CFL);
  }
  return rebase(newton, error);
}
