#include "adapt/flags.h"

#include "forest/forest.h"
#include "forest/leaves.h"

static void flag(const State *state, int cell, Flag value) {
  set_cell_entry(state->space, state->flags, 1, cell, 0, value);
}

void flag_family(const State *state, int first) {
  for (int k = 0; k < mesh_corners(state->mesh); k++) flag(state, first + k, COARSEN);
}

void flag_reached(const Marker *marker, int level) {
  const State *state = marker->state;
  for (int cell = 0; cell < state->mesh->cell_count; cell++) {
    const int own = mesh_leaf(state->mesh, cell).level;
    if (spread_reached(&marker->spread, cell) && own <= level)
      flag(state, cell, own < level && own < state->settings->adapt.levels ? REFINE : KEEP);
  }
}
