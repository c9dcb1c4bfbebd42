#include "dg/source.h"

#include "base/parallel.h"
#include "space/data.h"

bool source_create(Source *source, const State *state, Pool *pool, Error *error) {
  *source = (Source){.state = state, .time = (double)NAN};
  for (int f = 0; f < state->physics.fields && !source->values; f++)
    if (state->settings->source.of[state->physics.field[f]])
      source->values = POOL_TAKE(pool, Vec, state_nodal_size(state));
  return pool_check(pool, error);
}

static void evaluate(const void *arguments, int begin, int end) {
  const Source *source = arguments;
  const State *state = source->state;
  const Space *space = state->space;
  for (int b = begin; b < end; b++) {
    Vec *values = &source->values[(size_t)b * state_cell_width(state)];
    for (int node = 0; node < space->nodes; node++)
      for (int lane = 0; lane < LANES; lane++) {
        const Point at = space_node_position(space, space_cell(space, b, lane), node);
        for (int f = 0; f < state->physics.fields; f++) {
          const Formula *formula = state->settings->source.of[state->physics.field[f]];
          if (formula)
            values[f * space->nodes + node][lane] = formula_value(formula, at, source->time);
        }
      }
  }
}

static bool find_largest(Source *source, Error *error) {
  const State *state = source->state;
  const int width = state_cell_width(state), nodes = state->space->nodes;
  source->largest = 0;
  for (int cell = 0; cell < state->mesh->cell_count; cell++)
    for (int k = 0; k < width; k++) {
      const double size = fabs(cell_entry(source->values, width, cell, k));
      if (!isfinite(size))
        return refuse(
            error, "[source] at t = %g: %s is not finite at %s", source->time,
            quantity_name(state->physics.field[k / nodes]),
            point_text(state->mesh->dim, space_node_position(state->space, cell, k % nodes)).text);
      if (size > source->largest) source->largest = size;
    }
  return true;
}

bool source_set_time(Source *source, double time, Error *error) {
  enum { FORMULA_COST = 50 }; /* a formula in all lanes, in operations on a Vec */
  const State *state = source->state;
  if (!source->values || time == source->time) return true;
  if (!isnan(source->time) && !formulas_use_time(&state->settings->source)) return true;
  source->time = time;
  PARALLEL(state->space->batches, (Task){evaluate, source, FORMULA_COST * state_cell_width(state)});
  if (ranks_agree(mesh_ranks(state->mesh), find_largest(source, error), error)) return true;
  source->time = (double)NAN;
  return false;
}
