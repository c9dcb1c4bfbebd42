#include "adapt/carry_averages.h"

#include "state/averages.h"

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

void averages_transfer(const State *state, CellGroup from, CellGroup to) {
  const size_t width = carried_averages(state), start = to.stride - width;
  from.values += start;
  to.values += start;
  family_move_polynomials(state, (int)width / state->space->nodes, from, to);
}
