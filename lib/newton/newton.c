#include "newton/newton.h"

#include <string.h>

#include "base/memory.h"

enum { MOST_ITERATIONS = 3 * KRYLOV_DIMENSION };

/* The coarser grids have the linear functions of the position. The steps between constants would
 * cost them the whole penalty on jumps. */
static BlockShape shape_of(int dim, int fields, int degree) {
  return (BlockShape){fields, power_of(degree + 1, dim), .modes = degree > 0 ? 1 + dim : 1};
}

bool newton_check_memory(const State *state, double cells, Error *error) {
  /* Those of the residual and its caller, and the scheme's as yet untouched. */
  enum { FLOAT_VECTORS = 3, DOUBLE_VECTORS = 17 };
  const Ranks *ranks = mesh_ranks(state->mesh);
  const int dim = state->mesh->dim, degree = state->settings->scheme.degree;
  const BlockShape shape = shape_of(dim, state->physics.fields, degree);
  const double block = shape.fields * shape.nodes;
  const double floats = block * (block * (1 + 2 * dim) + GMRES_VECTORS + FLOAT_VECTORS) +
                        multigrid_floats_per_row(dim, shape);
  Need need = need_of(cells / (ranks ? ranks->count : 1) *
                      (floats * sizeof(float) + DOUBLE_VECTORS * block * sizeof(double)));
  need.others = ranks ? ranks->on_machine - 1 : 0;
  char what[sizeof "each rank's share of an implicit step on 1000000000 cells of degree 10"];
  snprintf(what, sizeof what, "%s%s on %.0f cells of degree %d",
           ranks ? "each rank's share of " : "",
           state->settings->defaults.purpose == FOR_STEADY_STATE ? "the steady solve"
                                                                 : "an implicit step",
           cells, degree);
  return memory_check(need, what, "use fewer cells or levels, or a lower degree", error);
}

static bool allocate(Newton *newton, Scheme *scheme, const Weighting *weighting, Error *error) {
  const State *state = scheme->state;
  const Mesh *mesh = state->mesh;
  const size_t longest = (size_t)mesh->cell_count * state_cell_width(state);
  Pool *pool = &newton->pool;
  if (!newton_check_memory(state, (double)mesh_cell_total(mesh), error)) return false;
  newton->right = POOL_RESERVE(pool, float, longest);
  newton->shift = POOL_TAKE(pool, float, mesh->cell_count);
  return residual_create(&newton->residual, scheme, weighting, pool, error) &&
         gmres_create(&newton->gmres, mesh_ranks(mesh), longest, pool, error);
}

static bool make_grids(Newton *newton, Error *error) {
  const Unknowns *unknowns = &newton->residual.unknowns;
  const Mesh *mesh = unknowns->space->mesh;
  Point *centre = POOL_RESERVE(&newton->pool, Point, mesh->cell_count);
  if (!ranks_agree(mesh_ranks(mesh), pool_check(&newton->pool, error), error)) return false;
  for (int cell = 0; cell < mesh->cell_count; cell++) centre[cell] = mesh_cell_centre(mesh, cell);
  return multigrid_create(&newton->multigrid, &newton->jacobian.matrix, centre, mesh->dim,
                          shape_of(mesh->dim, unknowns->fields, unknowns->degree), &newton->pool,
                          error);
}

Newton *newton_create(Scheme *scheme, const Weighting *weighting, Error *error) {
  Newton *newton = POOL_NEW(Newton, error);
  if (ranks_agree(mesh_ranks(scheme->state->mesh),
                  newton && allocate(newton, scheme, weighting, error), error) &&
      jacobian_create(&newton->jacobian, &newton->residual, &newton->pool, error) &&
      make_grids(newton, error))
    return newton;
  newton_destroy(newton);
  return NULL;
}

void newton_destroy(Newton *newton) {
  if (newton) pool_release(&newton->pool);
}

void newton_set_degree(Newton *newton, int degree) {
  newton_forget(newton);
  newton->has_modes &= degree == newton->residual.unknowns.degree;
  unknowns_set_degree(&newton->residual.unknowns, degree);
}

bool newton_rebase(Newton *newton, Base at, Error *error) {
  if (!residual_rebase(&newton->residual, at, newton->right, error)) return false;
  newton->gmres.length = unknowns_length(&newton->residual.unknowns);
  newton->norm = unknowns_norm(&newton->residual.unknowns, newton->right);
  return true;
}

void newton_forget(Newton *newton) { newton->has_jacobian = false; }

/* out = from + sign × shift × x */
typedef struct {
  const Unknowns *unknowns;
  const float *from;
  float sign;
  const float *shift, *x;
  float *out;
} Shifting;

static void shift_cells(const void *arguments, int begin, int end) {
  const Shifting *sweep = arguments;
  const size_t block = sweep->unknowns->block;
  for (int cell = begin; cell < end; cell++) {
    const float shift = sweep->sign * sweep->shift[cell];
    for (size_t k = cell * block; k < (cell + 1) * block; k++)
      sweep->out[k] = sweep->from[k] + shift * sweep->x[k];
  }
}

static void add_shifted(Shifting sweep) {
  PARALLEL(sweep.unknowns->space->mesh->cell_count,
           (Task){shift_cells, &sweep, 1 + sweep.unknowns->block / (4 * MOST_LANES)});
}

void newton_unshift(const Newton *newton, const float *change, float *residual) {
  add_shifted(
      (Shifting){&newton->residual.unknowns, residual, -1, newton->shift, change, residual});
}

static bool apply_shifted(Residual *residual, const float *shift, const float *x, float *out) {
  const Unknowns *unknowns = &residual->unknowns;
  const double nudge = 2 * sqrt(unknowns->weighting->rounding) / unknowns_norm(unknowns, x);
  if (!(nudge > 0 && isfinite(nudge))) return false;
  residual_displace(residual, x, nudge);
  if (!residual_difference(residual, SENSOR_FOLLOWS, -1 / nudge, out)) return false;
  add_shifted((Shifting){unknowns, out, 1, shift, x, out});
  return true;
}

static bool apply_jacobian(void *context, const float *x, float *out) {
  Newton *newton = context;
  return apply_shifted(&newton->residual, newton->shift, x, out);
}

/* A cycle would overshoot if its parts had different shifts, or if only one held the totals. */
static bool apply_as_factorised(void *context, const float *x, float *out) {
  Newton *newton = context;
  const Base at = newton->residual.at;
  newton->residual.at.totals = &(const Totals){0};
  const bool done = apply_shifted(&newton->residual, newton->multigrid.grid->shift, x, out);
  newton->residual.at = at;
  return done;
}

static void precondition(void *context, const float *b, float *x) {
  multigrid_cycle(&((const Newton *)context)->multigrid,
                  (LinearSystem){.apply = apply_as_factorised, .context = context}, b, x);
}

static void set_modes(Newton *newton) {
  const Unknowns *unknowns = &newton->residual.unknowns;
  const Mesh *mesh = unknowns->space->mesh;
  const BlockShape shape = shape_of(mesh->dim, unknowns->fields, unknowns->degree);
  const Rule rule = gauss_rule(unknowns->degree + 1);
  multigrid_reshape(&newton->multigrid, shape);
  double *smooth = newton->multigrid.grid->nodes.smooth;
  for (int cell = 0; cell < mesh->cell_count; cell++)
    for (int node = 0; node < shape.nodes; node++) {
      const Point at = mesh_map(mesh, cell, rule_point(&rule, mesh->dim, node)).at;
      for (int mode = 0; mode < shape.modes; mode++) *smooth++ = mode == 0 ? 1 : at.x[mode - 1];
    }
  newton->has_modes = true;
}

static void weigh_nodes(const Newton *newton) {
  const Unknowns *unknowns = &newton->residual.unknowns;
  const Space *space = unknowns->space;
  const Rule rule = gauss_rule(unknowns->degree + 1);
  double of_node[MAX_NODES], *weight = newton->multigrid.grid->nodes.weight;
  for (int node = 0; node < unknowns->nodes; node++)
    of_node[node] = rule_weight(&rule, space->dim, node);
  for (int b = 0; b < space->batches; b++) {
    const Vec of_cell = space_cell_sizes(space, b) / unknowns->weighting->span[b];
    for (int lane = 0; lane < space_lane_count(space, b); lane++)
      for (int node = 0; node < unknowns->nodes; node++)
        weight[(size_t)space_cell(space, b, lane) * unknowns->nodes + node] =
            of_cell[lane] * of_node[node];
  }
}

static void renew_jacobian(Newton *newton) {
  newton->wasted_iterations = 0;
  newton->has_jacobian = jacobian_assemble(&newton->jacobian);
  if (!newton->has_jacobian) return;
  if (!newton->has_modes) set_modes(newton);
  weigh_nodes(newton);
  multigrid_coarsen(&newton->multigrid);
}

/* The factors' shift stays near the rounding of a float, and above it where a held total makes the
 * Jacobian singular. */
static bool factorise(Newton *newton) {
  const double least = newton->residual.at.totals->any_held ? DRIFT_WEIGHT : 1e-7;
  for (int cell = 0; cell < newton->jacobian.graph.rows; cell++)
    newton->multigrid.grid->shift[cell] = (float)fmax((double)newton->shift[cell], least);
  return multigrid_factorise(&newton->multigrid);
}

/* In iterations of GMRES, each of which takes as long as several evaluations of the operator. */
static int cost_of_jacobian(const Newton *newton) {
  enum { EVALUATIONS = 8, COST_OF_FACTORS = 5 };
  return COST_OF_FACTORS +
         newton->jacobian.colouring.count * newton->residual.unknowns.block / EVALUATIONS;
}

NewtonSolve newton_solve(Newton *newton, double wanted, float *change) {
  const int cost = cost_of_jacobian(newton), most_if_old = 2 * (newton->fresh_iterations + cost);
  NewtonSolve solve = {.gmres.reduction = 1,
                       .is_fresh = !newton->has_jacobian || newton->wasted_iterations > cost};
  if (solve.is_fresh) renew_jacobian(newton);
  const bool has_factors = newton->keeps_shift && newton->multigrid.has_factors;
  if (newton->has_jacobian && (has_factors || factorise(newton)))
    solve.gmres = gmres_solve(
        &newton->gmres, (LinearSystem){apply_jacobian, precondition, newton}, newton->right, wanted,
        solve.is_fresh || MOST_ITERATIONS < most_if_old ? MOST_ITERATIONS : most_if_old, change);
  else
    memset(change, 0, newton->gmres.length * sizeof(float));
  if (solve.is_fresh) newton->fresh_iterations = solve.gmres.iterations;
  if (solve.gmres.iterations > newton->fresh_iterations)
    newton->wasted_iterations += solve.gmres.iterations - newton->fresh_iterations;
  if (is_poor(solve.gmres)) newton_forget(newton);
  return solve;
}
