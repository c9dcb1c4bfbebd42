#include "newton/totals.h"

/* In the units of the fields. */
static const double PERTURBATION = 1e-4;

/* The integral of the answer to that is rounding error below this share of the integral of its
 * magnitude. A slow flow's momentum also has the rounding error of the whole pressure. */
static double rounding_share(const Physics *physics, int field) {
  const double usual = 1e-10, slowing = slowness_of_flow(physics);
  return field_is_component(physics->equations, physics->dim, field)
             ? usual * fmax(1, 0.1 / (slowing * slowing))
             : usual;
}

/* By an amount that differs from cell to cell, and has one sign. */
void totals_perturb(const State *state, const double unit[MAX_FIELDS], const Vec *u, Vec *other) {
  const int width = state_cell_width(state), nodes = state->space->nodes;
  for (int b = 0; b < state->space->batches; b++)
    for (int lane = 0; lane < LANES; lane++) {
      const GlobalIndex cell = mesh_first_cell(state->mesh) + space_cell(state->space, b, lane);
      for (int k = 0; k < width; k++) {
        const double phase = M_SQRT2 * (double)cell + M_PI * k;
        other[(size_t)b * width + k][lane] =
            u[(size_t)b * width + k][lane] +
            PERTURBATION * unit[k / nodes] * (1 + phase - floor(phase));
      }
    }
}

static const Vec *field_of(const State *state, const Vec *array, int batch, int field) {
  return &array[((size_t)batch * state->physics.fields + field) * state->space->nodes];
}

static void find_one(Totals *totals, const State *state, const Vec *u, const Vec *rate,
                     const Vec *other_rate, int field) {
  enum { TOTAL, SIZE, NET, GROSS, NET_RESPONSE, GROSS_RESPONSE, SUMS };
  const Space *space = state->space;
  Sum sum[SUMS] = {0};
  for (int b = 0; b < space->batches; b++) {
    Vec at[SUMS][MAX_NODES];
    for (int node = 0; node < space->nodes; node++) {
      at[TOTAL][node] = field_of(state, u, b, field)[node];
      at[SIZE][node] = vec_of(1);
      at[NET][node] = field_of(state, rate, b, field)[node];
      at[NET_RESPONSE][node] = field_of(state, other_rate, b, field)[node] - at[NET][node];
      at[GROSS][node] = vec_abs(at[NET][node]);
      at[GROSS_RESPONSE][node] = vec_abs(at[NET_RESPONSE][node]);
    }
    for (int k = 0; k < SUMS; k++) sum_add(&sum[k], b, space_integral(space, b, at[k]));
  }
  double all[SUMS];
  sums_total(space_ranks(space), sum, SUMS, all);
  const double mostly = 0.8, rounding = rounding_share(&state->physics, field) *
                                        (all[GROSS_RESPONSE] + 1e-3 * all[GROSS]);
  const bool is_closed = totals->is_closed[field] = fabs(all[NET_RESPONSE]) <= rounding;
  totals->is_held[field] = is_closed && fabs(all[NET]) <= rounding;
  totals->any_held |= totals->is_held[field];
  totals->growth[field] = is_closed && !totals->is_held[field] ? all[NET] : 0;
  totals->trend[field] = fabs(all[NET]) > mostly * all[GROSS] ? all[NET] : 0;
  totals->total[field] = all[TOTAL];
  totals->size = all[SIZE];
}

Totals totals_find(const State *state, const Vec *u, const Vec *rate, const Vec *other_rate) {
  Totals totals = {0};
  for (int f = 0; f < state->physics.fields; f++) find_one(&totals, state, u, rate, other_rate, f);
  return totals;
}

double total_of(const State *state, const Vec *u, const Vec *from, int field) {
  const Space *space = state->space;
  Sum sum = {0};
  for (int b = 0; b < space->batches; b++) {
    Vec values[MAX_NODES];
    for (int node = 0; node < space->nodes; node++)
      values[node] = field_of(state, u, b, field)[node] -
                     (from ? field_of(state, from, b, field)[node] : vec_of(0));
    sum_add(&sum, b, space_integral(space, b, values));
  }
  double total;
  sums_total(space_ranks(space), &sum, 1, &total);
  return total;
}

/* The field whose uniform change a held total undoes. */
static int drifting_field(const Totals *totals, const Physics *physics, int held) {
  const bool is_mass = held == 0 && physics->equations->sound;
  return is_mass && !totals->is_held[pressure_field(physics)] ? pressure_field(physics) : held;
}

/* A fluid gets its mass back at the same velocity and temperature. That changes only the level of
 * its pressure, which a slow flow hardly feels. */
void totals_restore(const Totals *totals, const State *state, const Vec *from, Vec *u,
                    double drift[MAX_FIELDS]) {
  const Physics *physics = &state->physics;
  const bool scales = totals->is_held[0] && physics->equations->sound;
  bool drifts[MAX_FIELDS] = {0};
  for (int f = 0; f < physics->fields; f++)
    drifts[drifting_field(totals, physics, f)] |= totals->is_held[f];
  for (int f = 0; f < physics->fields; f++)
    drift[f] = drifts[f] ? total_of(state, u, from, f) / totals->size : 0;
  if (scales) {
    const double factor = totals->total[0] / total_of(state, u, NULL, 0);
    for (size_t k = 0; k < state_nodal_size(state); k++) u[k] *= factor;
  }
  for (int f = scales; f < physics->fields; f++) {
    if (!totals->is_held[f]) continue;
    const double excess = (total_of(state, u, NULL, f) - totals->total[f]) / totals->size;
    for (int b = 0; b < state->space->batches; b++)
      for (int node = 0; node < state->space->nodes; node++)
        u[((size_t)b * physics->fields + f) * state->space->nodes + node] -= excess;
  }
}
