/* Marks the mesh by the error that each cell's residual leaves there, in L¹. The rate of E_D grows
 * at a shock as the cells shrink, and hides all else; this falls with the true error, and adds up
 * over the cells. Coarser cells may add a share of what the finest level alone would have. */
#include "adapt/balanced.h"
#include "adapt/halo.h"
#include "forest/leaves.h"
#include "time/step_limits.h"

enum { BINS_PER_OCTAVE = 4, OCTAVES = 48, BINS = BINS_PER_OCTAVE * OCTAVES };

/* Keeps the edges of the bins away from the round numbers of a simple case. */
static const double BIN_OFFSET = M_SQRT1_2;

/* A family is joined if its parent would have this share of the error that refines a cell. */
static const double HYSTERESIS = 0.5;

typedef struct {
  const Marker *marker;
  const State *state;
  Vec *error;       /* by cell batch, in scaled variables */
  Vec *speed;       /* likewise: of what the cell holds, in cells per step */
  double threshold; /* of a cell's error, for refining */
} Errors;

/* Root mean squares. A residual acts for the time τ in which a front passes from node to node, and
 * so leaves the squared error τ (τ ‖R_H‖² + ‖R_P‖²/ε). */
static Vec errors_of(const Marker *marker, int batch, double step) {
  const State *state = marker->state;
  const Scales scales = state_flow_scales(state);
  const double time = scales.length / scales.speed;
  Vec tau = vec_of(0);
  for (int lane = 0; lane < LANES; lane++)
    tau[lane] =
        span_within_run(state, step * marker->spread.cost[space_cell(state->space, batch, lane)] /
                                   slowness_of_flow(&state->physics)) /
        (time * (2 * state->settings->scheme.degree + 1));
  const Vec *rates = marker_rates(marker, batch);
  const Vec square =
      tau * (tau * rates[RATE_HYPERBOLIC] + (rates[RATE_DISC] - rates[RATE_HYPERBOLIC]));
  return vec_sqrt(square * time * pow(scales.length, state->mesh->dim) /
                  space_cell_sizes(state->space, batch));
}

/* In cells per step: the solution's change in the last step, over its variation across the cell. A
 * multiple of the error stands for the jumps at the faces. A halo spreads from face to face, and so
 * needs more layers along a diagonal. */
static Vec speeds_of(const State *state, int batch, Vec error) {
  const Space *space = state->space;
  if (state->step_size == 0) return vec_of(HUGE_VAL);
  const Scales scales = state_flow_scales(state);
  const double jumps_per_error = 6, detour = fmax(0.75 * space->dim, 1);
  const double span = space->basis.rule.node[space->basis.n - 1];
  Vec change = vec_of(0), variation = jumps_per_error * error;
  for (int f = 0; f < state->physics.fields; f++) {
    const size_t first = (size_t)batch * state_cell_width(state) + (size_t)f * space->nodes;
    Vec low = state->u[first], high = low, most = vec_of(0);
    for (size_t k = first; k < first + space->nodes; k++) {
      low = vec_min(low, state->u[k]);
      high = vec_max(high, state->u[k]);
      most = vec_max(most, vec_abs(state->u[k] - state->previous[k]));
    }
    change += most / scales.field[f];
    variation += (high - low) / (span * scales.field[f]);
  }
  return detour * vec_ratio(change, variation);
}

static int level_of(const Errors *errors, int cell) {
  return mesh_leaf(errors->state->mesh, cell).level;
}

/* The error that the region of a cell would have on another level, if the solution is smooth there.
 * At a shock that is too little for finer levels, which the next marking then corrects. */
static double error_on_level(const Errors *errors, int cell, int level) {
  const int order = errors->state->settings->scheme.degree + 1;
  return ldexp(cell_entry(errors->state->space, errors->error, 1, cell, 0),
               order * (level_of(errors, cell) - level));
}

/* The part of that error in each cell of that level. */
static double error_of_each(const Errors *errors, int cell, int level) {
  return ldexp(error_on_level(errors, cell, level),
               errors->state->mesh->dim * (level_of(errors, cell) - level));
}

static int bin_of(double share) {
  return (int)fmin(fmax(BINS + floor(BINS_PER_OCTAVE * log2(share) + BIN_OFFSET), 0), BINS - 1);
}

static double find_threshold(const Errors *errors) {
  const Mesh *mesh = errors->state->mesh;
  const int finest = errors->state->settings->adapt.levels;
  double least = 0;
  for (int cell = 0; cell < mesh->cell_count; cell++) least += error_on_level(errors, cell, finest);
  ranks_add(mesh_ranks(mesh), &least, 1);
  if (!(least > 0)) return HUGE_VAL;
  /* What it adds to stay on a level, by the error of each cell there. */
  double added[BINS] = {0};
  for (int cell = 0; cell < mesh->cell_count; cell++)
    for (int level = 0; level < finest && error_on_level(errors, cell, level) > 0; level++)
      added[bin_of(error_of_each(errors, cell, level) / least)] +=
          error_on_level(errors, cell, level) - error_on_level(errors, cell, level + 1);
  ranks_add(mesh_ranks(mesh), added, BINS);
  double allowance = errors->state->settings->adapt.mesh_balance * least;
  int bin = 0;
  while (bin < BINS - 1 && added[bin] <= allowance) allowance -= added[bin++];
  return least * exp2((bin - BINS - BIN_OFFSET) / BINS_PER_OCTAVE);
}

static void flag_families_to_coarsen(const Errors *errors) {
  const Mesh *mesh = errors->state->mesh;
  for (int first = 0; first < mesh->cell_count; first++) {
    if (!mesh_starts_family(mesh, first)) continue;
    const int end = first + mesh_corners(mesh);
    double parent = 0;
    for (int cell = first; cell < end; cell++)
      parent += error_on_level(errors, cell, level_of(errors, cell) - 1);
    if (parent < HYSTERESIS * errors->threshold) flag_family(errors->marker, first);
  }
}

/* How far round a cell this level is needed, in steps of the fastest front; or -infinity. A marking
 * adds one level only, so where a front will be after one more marking, the level below is made
 * now. */
static double reach_of(const Errors *errors, int cell, int level) {
  const int every = mesh_interval(errors->state), own = level_of(errors, cell);
  int wanted = own < errors->state->settings->adapt.levels ? own + 1 : own;
  while (wanted >= own && !(error_of_each(errors, cell, wanted - 1) >= errors->threshold)) wanted--;
  if (wanted < own || wanted < level) return -HUGE_VAL;
  const double cells = every * cell_entry(errors->state->space, errors->speed, 1, cell, 0) + 1;
  return (wanted - level + 1) *
         fmin(cells * errors->marker->spread.cost[cell], mesh_halo_steps(errors->state));
}

static void flag_with_halos(const Errors *errors) {
  const State *state = errors->state;
  const Spread *spread = &errors->marker->spread;
  const int levels = state->settings->adapt.levels;
  for (int level = 1; level <= (int)fmax(levels, state->settings->mesh.refine); level++) {
    for (int cell = 0; cell < state->mesh->cell_count; cell++)
      spread->left[cell] = reach_of(errors, cell, level);
    spread_onwards(spread);
    flag_reached(errors->marker, level);
  }
}

void mark_mesh_balanced(const Marker *marker) {
  const State *state = marker->state;
  Errors errors = {.marker = marker,
                   .state = state,
                   .error = marker->score,
                   .speed = marker->score + state->space->batches};
  const double step = marker_step(marker);
  cost_in_steps_of_a_front(marker, step);
  for (int b = 0; b < state->space->batches; b++) {
    const Vec error = errors_of(marker, b, step);
    errors.speed[b] = speeds_of(state, b, error);
    errors.error[b] = error * space_cell_sizes(state->space, b);
  }
  errors.threshold = find_threshold(&errors);
  flag_families_to_coarsen(&errors);
  flag_with_halos(&errors);
}
