/* Diffusion in dG has no maximum principle. Beside a front that the mesh does not resolve, it may
 * draw more heat from a cold cell than the cell has, however small the step. Such a cell takes what
 * it lacks from its neighbours, in proportion to what they have. */
#include <string.h>

#include "dg/limiter.h"

typedef struct {
  int cell;
  double size, heat; /* its mean internal energy per volume, times its size */
} Holder;

static Holder holder_of(const State *state, const Vec *u, int cell) {
  const Physics *physics = &state->physics;
  const Spec spec = state_spec(state);
  const int batch = cell / LANES, lane = cell % LANES;
  const Fields mean = cell_means(spec, state->space, batch, &u[nodal_offset(spec, batch)]);
  const double size = space_cell_sizes(state->space, batch)[lane];
  const double pressure = physics->equations->pressure(physics, spec.dim, mean)[lane];
  return (Holder){cell, size, size * pressure / (physics->gamma - 1)};
}

static void credit(const Limiter *limiter, Holder holder, double heat) {
  const double gain = cell_entry(limiter->gain, 1, holder.cell, 0) + heat / holder.size;
  set_cell_entry(limiter->state->space, limiter->gain, 1, holder.cell, 0, gain);
}

/* No lender gives so much that it could be emptied from all its sides at once. */
static void borrow(const Limiter *limiter, const ViscousSet *set, const Vec *u, Holder cold) {
  const Mesh *mesh = limiter->state->mesh;
  Holder lender[2 * MAX_SIDES];
  int count = 0;
  double heat = 0, size = 0;
  for (int side = 0; side < mesh_sides(mesh); side++) {
    const Neighbours across = mesh_across(mesh, cold.cell, side);
    for (int k = 0; k < across.count; k++) {
      if (!viscous_set_touches(set, across.cell[k])) continue;
      lender[count] = holder_of(limiter->state, u, across.cell[k]);
      if (!(lender[count].heat > 0)) continue;
      heat += lender[count].heat;
      size += lender[count++].size;
    }
  }
  const double lack = POSITIVITY_FLOOR * heat / size * cold.size - cold.heat;
  const double share = fmin(lack / heat, 1.0 / (2 * mesh_sides(mesh) + 1));
  for (int k = 0; k < count; k++) {
    credit(limiter, lender[k], -share * lender[k].heat);
    credit(limiter, cold, share * lender[k].heat);
  }
}

static void borrow_heat(const Limiter *limiter, const ViscousSet *set, Vec *u, Vec *traces) {
  const State *state = limiter->state;
  const Spec spec = state_spec(state);
  memset(limiter->gain, 0, state->space->batches * sizeof(Vec));
  for (int item = 0; item < set->cells.count; item++) {
    const int batch = set->cells.batch[item];
    if (limiter->lost[batch] == NONE) continue;
    for (int cell = batch * LANES; cell < (batch + 1) * LANES && cell < state->mesh->cell_count;
         cell++) {
      const Holder holder = holder_of(state, u, cell);
      if (holder.heat <= 0) borrow(limiter, set, u, holder);
    }
  }
  for (int item = 0; item < set->cells.count; item++) {
    const int batch = set->cells.batch[item];
    if (!mask_any(vec_positive(vec_abs(limiter->gain[batch])))) continue;
    Vec *energy = &u[nodal_offset(spec, batch) + energy_field(spec.dim) * spec.nodes];
    for (int node = 0; node < spec.nodes; node++) energy[node] += limiter->gain[batch];
    retrace_batch(state, batch, u, traces);
  }
}

int limit_after_diffusion(const Limiter *limiter, const ViscousSet *set, Vec *u, Vec *traces) {
  if (limit_positivity(limiter, &set->cells, u, traces) == NONE) return NONE;
  if (limiter->state->physics.equations->energy) borrow_heat(limiter, set, u, traces);
  return limit_positivity(limiter, &set->cells, u, traces);
}
