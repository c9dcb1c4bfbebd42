#include "adapt/family.h"

#include <string.h>

#include "mesh/map.h"
#include "space/nodal_maps.h"
#include "state/kernel.h"

/* Adds the tensor product of one matrix per direction, chosen by a child's corner. */
static void add_halved(const State *state, int count, const Halving halving[2], int child,
                       const double *from, double *to) {
  const Spec spec = state_spec(state);
  double room[2][MAX_NODES] = {0};
  for (int f = 0; f < count; f++, from += spec.nodes, to += spec.nodes) {
    const double *in = from;
    for (int d = 0; d < spec.dim; in = room[d++ % 2]) {
      const int step = power_of(spec.n, d);
      for (int line = 0; line < spec.points; line++) {
        const int first = line_node(spec, d, line, 0);
        for (int i = 0; i < spec.n; i++) {
          double sum = 0;
          for (int k = 0; k < spec.n; k++)
            sum += halving[child >> d & 1].of[i][k] * in[first + k * step];
          room[d % 2][first + i * step] = sum;
        }
      }
    }
    for (int node = 0; node < spec.nodes; node++) to[node] += in[node];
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
  Mapped map[MAX_NODES];
  if (affine)
    map[0] = mesh_map(group.mesh, cell, ORIGIN);
  else
    maps_at_nodes(&space->basis, group.mesh, cell, map);
  for (int node = 0; node < space->nodes; node++) {
    const double weight = space->weight[node] * map[affine ? 0 : node].jacobian;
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

void family_move_polynomials(const State *state, int count, CellGroup from, CellGroup to) {
  const Basis *basis = &state->space->basis;
  for (int k = 0; k < to.count; k++)
    memset(&to.values[k * to.stride], 0, sizeof(double) * count * state->space->nodes);
  for (int child = 0; child < mesh_corners(to.mesh); child++) {
    if (to.count > 1)
      add_halved(state, count, basis->to_half, child, from.values, &to.values[child * to.stride]);
    else
      add_halved(state, count, basis->from_half, child, &from.values[child * from.stride],
                 to.values);
  }
}

/* Where the Jacobian varies, moving the polynomials changes the totals, and a constant restores
 * them. If a child's mean is then not physical, all take the parent's. */
void family_transfer(const State *state, CellGroup from, CellGroup to) {
  const int nodes = state->space->nodes;
  family_move_polynomials(state, state->physics.fields, from, to);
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
