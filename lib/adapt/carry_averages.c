#include "adapt/carry_averages.h"

#include <string.h>

#include "space/averages.h"

int carried_averages(const State *state) {
  return state_has_averages(state) ? average_width(state) : 0;
}

void averages_pack(const State *state, int cell, double *values) {
  const int width = carried_averages(state);
  for (int k = 0; k < width; k++) values[k] = cell_entry(state->averages, width, cell, k);
}

void averages_unpack(State *state, int batch, int lane, const double *values) {
  const int width = carried_averages(state);
  for (int k = 0; k < width; k++) state->averages[(size_t)batch * width + k][lane] = values[k];
}

/* Adds one polynomial, after a matrix in each direction: bit d of `child` chooses that of d. */
static void add_halved(const Space *space, const Halving halving[2], int child, const double *from,
                       double *to) {
  const int n = space->basis.n;
  double swept[2][MAX_NODES];
  for (int d = 0, stride = 1; d < space->dim; from = swept[d++ % 2], stride *= n)
    for (int node = 0; node < space->nodes; node++) {
      const int i = node / stride % n;
      double sum = 0;
      for (int k = 0; k < n; k++)
        sum += halving[child >> d & 1].of[i][k] * from[node + (k - i) * stride];
      swept[d % 2][node] = sum;
    }
  for (int node = 0; node < space->nodes; node++) to[node] += from[node];
}

void averages_transfer(const State *state, CellGroup from, CellGroup to) {
  const Space *space = state->space;
  const size_t width = carried_averages(state), start = to.stride - width;
  const bool refines = to.count > 1;
  for (int k = 0; k < to.count; k++)
    memset(&to.values[k * to.stride + start], 0, width * sizeof(double));
  for (int child = 0; child < mesh_corners(to.mesh); child++)
    for (size_t first = start; first < to.stride; first += space->nodes)
      add_halved(space, refines ? space->basis.to_half : space->basis.from_half, child,
                 &from.values[(refines ? 0 : child) * from.stride + first],
                 &to.values[(refines ? child : 0) * to.stride + first]);
}
