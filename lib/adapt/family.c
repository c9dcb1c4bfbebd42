#include "adapt/family.h"

#include <string.h>

#include "mesh/map.h"

/* Adds the tensor product of one matrix per direction, chosen by a child's corner. */
static void add_halved(const State *state, const Halving halving[2], int child, const double *from,
                       double *to) {
  const Space *space = state->space;
  const int n = space->basis.n;
  for (int f = 0; f < state->physics.fields; f++, from += space->nodes, to += space->nodes)
    for (int line = 0; line < space->points; line++)
      for (int i = 0; i < n; i++) {
        double along_x = 0;
        for (int k = 0; k < n; k++) along_x += halving[child % 2].of[i][k] * from[k + n * line];
        for (int j = 0; j < space->points; j++)
          to[i + n * j] += (space->dim == 2 ? halving[child / 2].of[j][line] : 1) * along_x;
      }
}

/* Integrals over some cells. */
typedef struct {
  double size, field[MAX_FIELDS];
} Totals;

static Totals totals_in(const State *state, CellGroup group, int k) {
  const Space *space = state->space;
  const int cell = group.first + k;
  const bool affine = mesh_cell_is_affine(group.mesh, cell);
  Totals totals = {0};
  double jacobian = 0;
  for (int node = 0; node < space->nodes; node++) {
    if (node == 0 || !affine)
      jacobian =
          mesh_map(group.mesh, cell, rule_point(&space->basis.rule, space->dim, node)).jacobian;
    const double weight = space->weight[node] * jacobian;
    totals.size += weight;
    for (int f = 0; f < state->physics.fields; f++)
      totals.field[f] += weight * group.values[k * group.stride + (size_t)f * space->nodes + node];
  }
  return totals;
}

/* Gives each cell's totals, and returns those of all. */
static Totals totals_of(const State *state, CellGroup group, Totals *each) {
  Totals sum = {0};
  for (int k = 0; k < group.count; k++) {
    each[k] = totals_in(state, group, k);
    sum.size += each[k].size;
    for (int f = 0; f < MAX_FIELDS; f++) sum.field[f] += each[k].field[f];
  }
  return sum;
}

static bool mean_is_physical(const Physics *physics, const Totals *totals, const double *shift) {
  Fields mean = {0};
  for (int f = 0; f < physics->fields; f++)
    mean.f[f] = vec_of(totals->field[f] / totals->size + shift[f]);
  return physics_admits(physics, mean)[0];
}

/* Interpolates or projects in the reference coordinates. Where J varies that changes the totals,
 * and a constant restores them. If a child's mean is then not physical, all take the parent's. */
void family_transfer(const State *state, CellGroup from, CellGroup to) {
  const Basis *basis = &state->space->basis;
  const int nodes = state->space->nodes, width = state_cell_width(state);
  for (int k = 0; k < to.count; k++) memset(&to.values[k * to.stride], 0, width * sizeof(double));
  for (int child = 0; child < mesh_corners(to.mesh); child++) {
    if (to.count > 1)
      add_halved(state, basis->to_half, child, from.values, &to.values[child * to.stride]);
    else
      add_halved(state, basis->from_half, child, &from.values[child * from.stride], to.values);
  }
  Totals each[MAX_CORNERS];
  const Totals wanted = totals_of(state, from, each), got = totals_of(state, to, each);
  double mean[MAX_FIELDS], shift[MAX_FIELDS];
  for (int f = 0; f < MAX_FIELDS; f++) {
    mean[f] = wanted.field[f] / wanted.size;
    shift[f] = mean[f] - got.field[f] / got.size;
  }
  bool physical = true;
  for (int k = 0; k < to.count; k++) physical &= mean_is_physical(&state->physics, &each[k], shift);
  for (int k = 0; k < to.count; k++)
    for (int f = 0; f < state->physics.fields; f++) {
      double *value = &to.values[k * to.stride + (size_t)f * nodes];
      for (int node = 0; node < nodes; node++)
        value[node] = physical ? value[node] + shift[f] : mean[f];
    }
}
