#include "time/pairing.h"

#include <string.h>

#include "space/neighbours.h"
#include "time/tableau.h"

/* Two members that are each stable may not be so side by side. With one layer of neighbours that
 * share a cell's member some graded meshes still blow up. */
enum { SHARING_LAYERS = 2 };

bool pairing_create(Pairing *pairing, const Scheme *scheme, Pool *pool, Error *error) {
  const int cells = scheme->state->space->batches, faces = scheme->state->space->face_batches;
  *pairing = (Pairing){.scheme = scheme,
                       .rate = POOL_RESERVE(pool, Vec, cells),
                       .wave_rate = POOL_RESERVE(pool, Vec, cells),
                       .kind = POOL_RESERVE(pool, Vec, cells),
                       .stiffness = POOL_RESERVE(pool, Vec, cells),
                       .member = POOL_RESERVE(pool, Vec, cells),
                       .of_cells = POOL_RESERVE(pool, uint8_t, cells),
                       .of_faces = POOL_RESERVE(pool, uint8_t, faces),
                       .near = POOL_RESERVE(pool, uint8_t, cells),
                       .is_mixed = POOL_RESERVE(pool, bool, cells),
                       .cells.batch = POOL_RESERVE(pool, int, cells),
                       .faces.batch = POOL_RESERVE(pool, int, faces),
                       .traced.batch = POOL_RESERVE(pool, int, cells),
                       .viscous_cells.batch = POOL_RESERVE(pool, int, cells),
                       .viscous_faces.batch = POOL_RESERVE(pool, int, faces)};
  return pool_check(pool, error);
}

/* Only ssp3 keeps a troubled cell free of oscillations. Its neighbours take that too, so that no
 * early stage needs its subcells. */
static double rate_at_shocks(const Pairing *pairing) {
  const Sensor *sensor = scheme_sensor(pairing->scheme);
  const Space *space = pairing->scheme->state->space;
  if (!sensor->anywhere) return 0;
  Arena arena = pairing->scheme->arena;
  Vec *wider = arena_take(&arena, space->batches), largest = vec_of(0);
  largest_of_neighbours(space, arena, pairing->rate, wider);
  for (int item = 0; item < sensor->troubled.count; item++) {
    const int b = sensor->troubled.batch[item];
    largest = vec_max(largest, vec_where(vec_positive(sensor->blend[b]), wider[b]));
  }
  return reduce_max(space_ranks(space), &largest, 1, 1);
}

static double courant_limit(const Pairing *pairing) {
  return tableau_of(STEPPER_SSP3)
      ->courant_limit[pairing->scheme->state->settings->scheme.degree - 1];
}

/* What a member of a series must reach for each unit of the step. */
static Vec rate_for(const Pairing *pairing, int batch, int series) {
  if (series == 0) return pairing->rate[batch];
  return vec_max(pairing->rate[batch],
                 pairing->wave_rate[batch] *
                     (1 / (1 - pairing->family->series[series].viscous_share)));
}

/* Waves that the flux of a slow flow does not damp grow where two members meet, if a step is more
 * than so many of ssp3's for them. Viscosity makes up for its own share. */
static const double REACH_IF_UNDAMPED = 4.5;

static double longest_stable_step(const Pairing *pairing) {
  const Space *space = pairing->scheme->state->space;
  Vec fastest = vec_of(0);
  for (int b = 0; b < space->batches; b++) {
    Vec rate = vec_of(HUGE_VAL);
    for (int s = 0; s < pairing->series_count; s++)
      rate = vec_min(rate, rate_for(pairing, b, s) *
                               (1 / pairing->family->series[s].member[PAIRED_STAGES].reach));
    if (pairing->family == &FOR_SLOW_FLUX)
      rate = vec_max(rate, (pairing->series_count > 1 ? 2 * pairing->wave_rate[b] - pairing->rate[b]
                                                      : pairing->rate[b]) *
                               (1 / REACH_IF_UNDAMPED));
    fastest = vec_max(fastest, rate);
  }
  return 1 / reduce_max(space_ranks(space), &fastest, 1, 1);
}

/* Where members meet they have an error of their own. So cells that are nearly alike all take one.
 */
static void share_with_neighbours(const Scheme *scheme, Vec *rate) {
  const double alike = 0.75;
  const Space *space = scheme->state->space;
  Vec most = vec_of(0), least = vec_of(HUGE_VAL);
  for (int b = 0; b < space->batches; b++) {
    most = vec_max(most, rate[b]);
    least = vec_min(least, rate[b]);
  }
  double extreme[] = {lanes_max(most), lanes_max(-least)};
  ranks_max(space_ranks(space), extreme, 2);
  if (-extreme[1] >= alike * extreme[0]) {
    for (int b = 0; b < space->batches; b++) rate[b] = vec_of(extreme[0]);
    return;
  }
  for (int layer = 0; layer < SHARING_LAYERS; layer++)
    largest_of_neighbours(space, scheme->arena, rate, rate);
}

void pairing_survey(Pairing *pairing, const CflCheck *check) {
  const Scheme *scheme = pairing->scheme;
  const double of_waves = 1 / courant_limit(pairing),
               of_diffusion = 1 / tableau_of(STEPPER_SSP3)->real_axis_limit;
  pairing->family = flux_is_slow(&scheme->state->physics) ? &FOR_SLOW_FLUX : &FOR_UPWIND_FLUX;
  pairing->series_count = scheme->set.anywhere ? SERIES : 1;
  crossing_rates(check, pairing->wave_rate);
  for (int b = 0; b < scheme->state->space->batches; b++) {
    pairing->rate[b] = pairing->wave_rate[b] *= of_waves;
    if (scheme->set.anywhere) pairing->rate[b] += of_diffusion * pairing->stiffness[b];
  }
  share_with_neighbours(scheme, pairing->rate);
  if (scheme->set.anywhere) share_with_neighbours(scheme, pairing->wave_rate);
  pairing->at_shocks = rate_at_shocks(pairing);
  pairing->longest_step = fmin(longest_stable_step(pairing), 1 / pairing->at_shocks);
}

/* One more than there are, if none reaches so far. */
static Vec evaluations_for(const Series *series, Vec reach) {
  Vec count = vec_of(LEAST_EVALUATIONS);
  for (int shorter = LEAST_EVALUATIONS; shorter <= PAIRED_STAGES; shorter++) {
    const Mask too_short = vec_less(vec_of(series->member[shorter].reach), reach);
    if (!mask_any(too_short)) break;
    count += vec_where(too_short, vec_of(1));
  }
  return count;
}

typedef struct {
  Vec evaluations, series;
} Members;

/* The step may have been worked out from a reach, and so pass it by rounding. */
static Members members_of(const Pairing *pairing, int batch, double step) {
  const double rounding = 1e-12, size = (1 - rounding) * step;
  Members best = {.evaluations =
                      evaluations_for(pairing->family->series, size * pairing->rate[batch])};
  for (int s = 1; s < pairing->series_count &&
                  mask_any(vec_less(vec_of(LEAST_EVALUATIONS + 1), best.evaluations));
       s++) {
    const Vec count =
        evaluations_for(&pairing->family->series[s], size * rate_for(pairing, batch, s));
    const Mask is_better = vec_less(count, best.evaluations) &
                           vec_less(vec_of(LEAST_EVALUATIONS + 1), best.evaluations);
    best = (Members){vec_select(is_better, count, best.evaluations),
                     vec_select(is_better, vec_of(s), best.series)};
  }
  best.evaluations = vec_min(best.evaluations, vec_of(PAIRED_STAGES));
  return best;
}

/* The sums are of whole numbers, and so do not depend on their order. */
double pairing_work(const Pairing *pairing, double step, double diffusion_cost) {
  const Space *space = pairing->scheme->state->space;
  const ViscousSet *set = &pairing->scheme->set;
  Vec in_all = vec_of(0), viscous = vec_of(0);
  for (int b = 0; b < space->batches; b++) {
    const Vec member =
        vec_where(space_real_lanes(space, b), members_of(pairing, b, step).evaluations);
    in_all += member;
    viscous += vec_where(lanes_mask(set->touched[b]), member);
  }
  double sum[] = {lanes_sum(in_all), lanes_sum(viscous)};
  ranks_add(space_ranks(space), sum, 2);
  return (sum[0] + diffusion_cost * sum[1]) / (double)mesh_cell_total(space->mesh);
}

/* Of a list's batches, or with NULL of so many. Those with one member keep their order. */
static void sort_by_member(BatchOrder *order, const uint8_t *member, const BatchList *list,
                           int count) {
  int next[PAIRED_STAGES + 1];
  memset(order->count, 0, sizeof order->count);
  if (list) count = list->count;
  for (int item = 0; item < count; item++) order->count[member[listed_batch(list, item)]]++;
  for (int m = PAIRED_STAGES; m >= LEAST_EVALUATIONS; m--) {
    next[m] = order->count[m + 1];
    order->count[m] += next[m];
  }
  for (int item = 0; item < count; item++) {
    const int batch = listed_batch(list, item);
    order->batch[next[member[batch]]++] = batch;
  }
}

static void list_batches(Pairing *pairing) {
  const Scheme *scheme = pairing->scheme;
  const Space *space = scheme->state->space;
  Arena arena = scheme->arena;
  Vec *of_faces = arena_take(&arena, space->face_batches),
      *near = arena_take(&arena, space->batches);
  largest_beside_faces(space, arena, pairing->member, of_faces);
  largest_round_cells(space, of_faces, near);
  for (int b = 0; b < space->face_batches; b++)
    pairing->of_faces[b] =
        b < space->shared_face_batches ? PAIRED_STAGES : (uint8_t)lanes_max(of_faces[b]);
  for (int b = 0; b < space->batches; b++) pairing->near[b] = (uint8_t)lanes_max(near[b]);
  sort_by_member(&pairing->cells, pairing->of_cells, NULL, space->batches);
  sort_by_member(&pairing->traced, pairing->near, NULL, space->batches);
  sort_by_member(&pairing->faces, pairing->of_faces, NULL, space->face_batches);
  sort_by_member(&pairing->viscous_cells, pairing->near, &scheme->set.cells, 0);
  sort_by_member(&pairing->viscous_faces, pairing->of_faces, &scheme->set.faces, 0);
}

void pairing_plan(Pairing *pairing, double step) {
  const Space *space = pairing->scheme->state->space;
  Vec longest = vec_of(LEAST_EVALUATIONS), sum = vec_of(0);
  for (int b = 0; b < space->batches; b++) {
    const Members members = members_of(pairing, b, step);
    const Vec member = pairing->member[b] = members.evaluations;
    pairing->kind[b] = member + (PAIRED_STAGES + 1) * members.series;
    pairing->of_cells[b] = (uint8_t)lanes_max(member);
    pairing->is_mixed[b] = pairing->of_cells[b] > LEAST_EVALUATIONS;
    longest = vec_max(longest, member);
    sum += vec_where(space_real_lanes(space, b), member);
  }
  pairing->longest = (int)reduce_max(space_ranks(space), &longest, 1, 1);
  pairing->mean = reduce_sum(space_ranks(space), &sum, 1, 1) / (double)mesh_cell_total(space->mesh);
  if (pairing->longest > LEAST_EVALUATIONS) list_batches(pairing);
}

double pairing_load(const Pairing *pairing, const CflCheck *check, double size) {
  const Space *space = pairing->scheme->state->space;
  Arena arena = pairing->scheme->arena;
  Vec *rate = arena_take(&arena, space->batches);
  crossing_rates(check, rate);
  for (int b = 0; b < space->batches; b++)
    for (int lane = 0; lane < LANES; lane++) {
      const Series *series =
          &pairing->family->series[(int)pairing->kind[b][lane] / (PAIRED_STAGES + 1)];
      rate[b][lane] /=
          (1 - series->viscous_share) * series->member[(int)pairing->member[b][lane]].reach;
    }
  return size * reduce_max(space_ranks(space), rate, space->batches, 1) / courant_limit(pairing);
}

Region pairing_region(const Pairing *pairing, int stage) {
  const int member = shortest_member_at(stage);
  return (Region){.cells = needed_by(&pairing->cells, member),
                  .faces = needed_by(&pairing->faces, member),
                  .viscous = {needed_by(&pairing->viscous_cells, member),
                              needed_by(&pairing->viscous_faces, member)}};
}
