/* Diffusion in dG has no maximum principle. Beside a front that the mesh does not resolve, it may
 * draw more heat from a cold cell than the cell has, however small the step. Such a cell takes what
 * it lacks from its neighbours, in proportion to what they have. Heat here is the equations'
 * internal energy, whatever that is. */
#include "limit/limiter.h"

/* A cell's account. Its heat is that of its mean times its size; outside the viscous set it
 * has neither. A cold cell takes the same share of the heat of each of its lenders. */
enum { HEAT, SIZE, SHARE, ACCOUNT_WIDTH };

typedef struct {
  const State *state;
  Vec *of; /* [cell batch][entry], with the ghosts */
} Accounts;

static double entry(const Accounts *accounts, int cell, int which) {
  return cell_entry(accounts->state->space, accounts->of, ACCOUNT_WIDTH, cell, which);
}

static void open_accounts(const Accounts *accounts, const ViscousSet *set, const Vec *u) {
  const State *state = accounts->state;
  const Physics *physics = &state->physics;
  const Spec spec = state_spec(state);
  for (int b = 0; b < state->space->batches; b++) {
    Vec *account = &accounts->of[(size_t)b * ACCOUNT_WIDTH];
    account[HEAT] = account[SIZE] = account[SHARE] = vec_of(0);
    if (!set->touched[b]) continue;
    const Fields mean = cell_means(spec, state->space, b, &u[nodal_offset(spec, b)]);
    account[SIZE] = vec_where(lanes_mask(set->touched[b]), space_cell_sizes(state->space, b));
    account[HEAT] = account[SIZE] * physics->equations->internal_energy(physics, spec.dim, mean);
  }
}

/* What a cell's neighbours have to lend, and the shares that they take in turn. */
typedef struct {
  double heat, size, shares;
} Around;

static Around around(const Accounts *accounts, int cell, bool with_shares) {
  const Mesh *mesh = accounts->state->mesh;
  Around sum = {0};
  for (int side = 0; side < mesh_sides(mesh); side++) {
    const Neighbours across = mesh_across(mesh, cell, side);
    for (int k = 0; k < across.count; k++) {
      if (with_shares) sum.shares += entry(accounts, across.cell[k], SHARE);
      if (!(entry(accounts, across.cell[k], HEAT) > 0)) continue;
      sum.heat += entry(accounts, across.cell[k], HEAT);
      sum.size += entry(accounts, across.cell[k], SIZE);
    }
  }
  return sum;
}

/* No lender gives so much that it could be emptied from all its sides at once. */
static void ask_for_heat(const Accounts *accounts, int cell) {
  const double heat = entry(accounts, cell, HEAT), size = entry(accounts, cell, SIZE);
  if (!(size > 0 && heat <= 0)) return;
  const Around lenders = around(accounts, cell, false);
  if (lenders.heat == 0) return;
  const double lack = POSITIVITY_FLOOR * lenders.heat / lenders.size * size - heat;
  const double most = 1.0 / (2 * accounts->state->space->sides + 1);
  set_cell_entry(accounts->state->space, accounts->of, ACCOUNT_WIDTH, cell, SHARE,
                 fmin(lack / lenders.heat, most));
}

/* Per unit of volume. */
static double gain_of(const Accounts *accounts, int cell) {
  const double heat = entry(accounts, cell, HEAT), size = entry(accounts, cell, SIZE);
  if (size == 0) return 0;
  const Around others = around(accounts, cell, true);
  return (heat > 0 ? -others.shares * heat : entry(accounts, cell, SHARE) * others.heat) / size;
}

static void settle_batch(const Accounts *accounts, int batch, Vec *u, Vec *traces) {
  const State *state = accounts->state;
  const Spec spec = state_spec(state);
  Vec gain;
  for (int lane = 0; lane < LANES; lane++)
    gain[lane] = gain_of(accounts, space_cell(state->space, batch, lane));
  if (!mask_any(vec_positive(vec_abs(gain)))) return;
  Vec *last = &u[nodal_offset(spec, batch) + (size_t)(spec.fields - 1) * spec.nodes];
  for (int node = 0; node < spec.nodes; node++) last[node] += gain;
  retrace_batch(state, batch, u, traces);
}

void borrow_internal_energy(const Limiter *limiter, Arena arena, const ViscousSet *set, Vec *u,
                            Vec *traces) {
  const Space *space = limiter->state->space;
  const Accounts *accounts = &(Accounts){
      limiter->state, arena_take(&arena, (size_t)space->batches_with_ghosts * ACCOUNT_WIDTH)};
  open_accounts(accounts, set, u);
  ghosts_update_cells(space->ghosts, accounts->of, ACCOUNT_WIDTH);
  for (int cell = 0; cell < space->mesh->cell_count; cell++) ask_for_heat(accounts, cell);
  ghosts_update_cells(space->ghosts, accounts->of, ACCOUNT_WIDTH);
  for (int item = 0; item < set->cells.count; item++)
    settle_batch(accounts, set->cells.batch[item], u, traces);
  const PositivitySweep sweep = positivity_of_set(limiter, set, u, traces);
  PARALLEL(set->cells.count, positivity_task(&sweep));
}
