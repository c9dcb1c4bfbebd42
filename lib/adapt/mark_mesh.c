/* Marks the mesh by the rate of E_D. */
#include <string.h>

#include "adapt/balanced.h"
#include "adapt/mark.h"
#include "adapt/select.h"
#include "forest/leaves.h"

/* A cell is refined only if its rate is this many times that at which families are coarsened, or
 * the next marking would undo it. */
static const double HYSTERESIS = 4;

typedef struct {
  const Marker *marker;
  double refine;  /* a cell at or above it wants to be finer */
  double coarsen; /* a family below it may be joined */
  bool by_family; /* by the sum of its rates, and not by the largest */
  int level;      /* that the seeds want */
} Thresholds;

static double rate_of(const Marker *marker, int cell) {
  return cell_entry(marker->state->space, marker->indicators->rates, RATE_COUNT, cell, RATE_DISC);
}

static int level_of(const State *state, int cell) { return mesh_leaf(state->mesh, cell).level; }

static double family_rate(const Marker *marker, int first, bool sum) {
  double rate = 0;
  for (int k = 0; k < mesh_corners(marker->state->mesh); k++)
    rate = sum ? rate + rate_of(marker, first + k) : fmax(rate, rate_of(marker, first + k));
  return rate;
}

/* Algorithm 2. */
static Thresholds by_maximum(const Marker *marker) {
  const State *state = marker->state;
  const double largest =
      (1 - TIE) * reduce_max(mesh_ranks(state->mesh), &marker->indicators->rates[RATE_DISC],
                             state->space->batches, RATE_COUNT);
  const Case *settings = state->settings;
  return (Thresholds){.marker = marker,
                      .refine = settings->adapt.mesh_tol * largest,
                      .coarsen = settings->adapt.mesh_tol_coarsen * largest};
}

/* Lists the rates of the cells that can be refined, or of the families, and counts them. */
static int list_candidates(const Marker *marker, bool families) {
  const State *state = marker->state;
  int count = 0;
  for (int cell = 0; cell < state->mesh->cell_count; cell++)
    if (families ? mesh_starts_family(state->mesh, cell)
                 : level_of(state, cell) < state->settings->adapt.levels)
      marker->candidates[count++] =
          families ? family_rate(marker, cell, true) : rate_of(marker, cell);
  return count;
}

static double threshold_among(const Marker *marker, bool families, double allowance) {
  return bulk_threshold(mesh_ranks(marker->state->mesh), marker->candidates,
                        list_candidates(marker, families), allowance);
}

static Thresholds by_bulk(const Marker *marker) {
  const State *state = marker->state;
  const Case *settings = state->settings;
  enum { ALL, REFINABLE, SUMS };
  double sum[SUMS] = {0};
  for (int cell = 0; cell < state->mesh->cell_count; cell++) {
    sum[ALL] += rate_of(marker, cell);
    if (level_of(state, cell) < settings->adapt.levels) sum[REFINABLE] += rate_of(marker, cell);
  }
  ranks_add(mesh_ranks(state->mesh), sum, SUMS);
  const double refine =
      threshold_among(marker, false, (1 - settings->adapt.mesh_fraction) * sum[REFINABLE]);
  const double allowance = settings->adapt.mesh_tol_coarsen * sum[ALL];
  const double small = threshold_among(marker, true, allowance), coarsen = fmin(small, allowance);
  double lasting = HYSTERESIS * coarsen;
  /* With hardly a family yet, the cells themselves tell which would be joined again. */
  if (isinf(small)) lasting = fmin(lasting, threshold_among(marker, false, HYSTERESIS * allowance));
  return (Thresholds){
      .marker = marker, .refine = fmax(refine, lasting), .coarsen = coarsen, .by_family = true};
}

static void flag_families_to_coarsen(const Thresholds *limits) {
  const Marker *marker = limits->marker;
  const State *state = marker->state;
  for (int cell = 0; cell < state->mesh->cell_count; cell++) {
    if (!mesh_starts_family(state->mesh, cell)) continue;
    const double rate = family_rate(marker, cell, limits->by_family);
    if (rate == 0 || rate < limits->coarsen) flag_family(marker, cell);
  }
}

static bool wants_level(const void *context, const Space *space, int cell) {
  const Thresholds *limits = context;
  const int level = mesh_leaf(space->mesh, cell).level;
  const double rate = rate_of(limits->marker, cell);
  return rate > 0 && rate >= limits->refine &&
         (level < limits->marker->state->settings->adapt.levels ? level + 1 : level) ==
             limits->level;
}

/* A marked cell is refined with all cells that a front can reach before the next marking. */
static void flag_cells_to_refine(const Marker *marker, Thresholds limits) {
  const State *state = marker->state;
  int finest = 0;
  for (int cell = 0; cell < state->mesh->cell_count; cell++)
    if (level_of(state, cell) > finest) finest = level_of(state, cell);
  finest = (int)ranks_largest(mesh_ranks(state->mesh), finest);
  marker_cost_in_steps(marker);
  for (limits.level = 1; limits.level <= finest + 1; limits.level++) {
    spread_from(&marker->spread, wants_level, &limits, mesh_halo_steps(state));
    flag_reached(marker, limits.level);
  }
}

void mark_mesh(const Marker *marker) {
  const State *state = marker->state;
  memset(marker->marks->flags, 0, state->space->batches * sizeof(Vec));
  if (!mesh_marking_is_due(state)) return;
  if (state->settings->adapt.mesh == REFINE_BALANCED) {
    mark_mesh_balanced(marker);
    return;
  }
  const Thresholds limits =
      state->settings->adapt.mesh == REFINE_BULK ? by_bulk(marker) : by_maximum(marker);
  flag_families_to_coarsen(&limits);
  flag_cells_to_refine(marker, limits);
}
