#include "time/paired.h"

#include <string.h>

enum { LAST_STAGE = PAIRED_STAGES - 1, EULER_STAGE = PAIRED_STAGES - 2 };

/* The result takes the last rate but one from the last stage, as Shu and Osher's form of ssp3 does.
 * So it needs no array for that rate, and keeps what the limiter has done. */
static CellWeights weights_of(const Member *member, int stage, double size) {
  if (stage == LAST_STAGE) {
    const double a = member->a[LAST_STAGE];
    return (CellWeights){2.0 / 3, size, .of_u = 1 / (4 * a), .of_euler = 0.5 - 1 / (8 * a)};
  }
  const double a = member->a[stage + 1], b = member->b[stage + 1],
               time = paired_stage_time(stage + 1);
  if (a == 0) return (CellWeights){.keep = time, .of_euler = 1};
  if (stage == EULER_STAGE && member->a[stage] == 0) return (CellWeights){a, size, .of_u = 1};
  return (CellWeights){a, size, .of_u = b / a,
                       .of_euler = (time - b * paired_stage_time(stage)) / a - 1};
}

const MixedStage *paired_weights(PairedStep *step, int stage) {
  const Pairing *pairing = step->pairing;
  for (int s = 0; s < pairing->series_count; s++)
    for (int m = LEAST_EVALUATIONS; m <= pairing->longest; m++)
      step->weights[s * (PAIRED_STAGES + 1) + m] =
          weights_of(&pairing->family->series[s].member[m], stage, step->size);
  step->mixed = (MixedStage){.euler = step->euler,
                             .kind = pairing->kind,
                             .weights = step->weights,
                             .is_mixed = pairing->is_mixed};
  return &step->mixed;
}

typedef struct {
  const PairedStep *step;
  int stage;
} Prediction;

/* A batch that had no rates in the last stage goes part of the way to the predictor. That has the
 * bits which the operator gives such cells in a batch with others. */
static void predict(const void *arguments, int begin, int end) {
  const PairedStep *step = ((const Prediction *)arguments)->step;
  const int stage = ((const Prediction *)arguments)->stage, member = shortest_member_at(stage);
  const Scheme *scheme = step->scheme;
  const State *state = scheme->state;
  const size_t width = state_cell_width(state);
  const double time = paired_stage_time(stage);
  const TraceSweep traces = {state, NULL, state->u, scheme->traces};
  const PositivitySweep positivity = positivity_of_all(&scheme->limiter, state->u, scheme->traces);
  for (int item = begin; item < end; item++) {
    const int b = step->pairing->traced.batch[item];
    if (step->pairing->of_cells[b] > member) continue;
    const Vec *old = &state->previous[b * width];
    Vec *u = &state->u[b * width], *euler = &step->euler[b * width];
    if (step->pairing->near[b] == member) memcpy(euler, u, width * sizeof(Vec));
    for (size_t k = 0; k < width; k++)
      u[k] = old[k] + time * ((old[k] + (euler[k] - old[k])) - old[k]);
    task_run(trace_task(&traces), b, b + 1);
    task_run(positivity_task(&positivity), b, b + 1);
  }
}

Evaluation paired_early_stage(PairedStep *step, int stage, Region *region) {
  State *state = step->scheme->state;
  PARALLEL(step->pairing->traced.count[shortest_member_at(stage)],
           (Task){predict, &(Prediction){step, stage}, state_cell_width(state) / 4});
  *region = pairing_region(step->pairing, stage);
  return (Evaluation){.region = region,
                      .u = whole_array(state->u),
                      .time = state->time + paired_stage_time(stage) * step->size,
                      .has_traces = true,
                      .diffuses = step->scheme->set.anywhere,
                      .use = USE_IN_STAGE,
                      .stage = {.base = whole_array(state->previous),
                                .out = state->u,
                                .mixed = paired_weights(step, stage)}};
}

/* The cells of ssp3 get the predictor back, to the bit. */
static void restore(const void *arguments, int begin, int end) {
  const PairedStep *step = arguments;
  const Scheme *scheme = step->scheme;
  const State *state = scheme->state;
  const size_t width = state_cell_width(state);
  const TraceSweep traces = {state, NULL, state->u, scheme->traces};
  const PositivitySweep positivity = {
      .limiter = &scheme->limiter, .u = state->u, .traces = scheme->traces};
  for (int item = begin; item < end; item++) {
    const int b = step->pairing->traced.batch[item];
    const Mask is_short = vec_less(step->pairing->member[b], vec_of(LEAST_EVALUATIONS + 1));
    if (!mask_any(is_short)) continue;
    for (size_t k = b * width; k < (b + 1) * width; k++)
      state->u[k] = vec_select(is_short, step->euler[k], state->u[k]);
    task_run(trace_task(&traces), b, b + 1);
    task_run(positivity_task(&positivity), b, b + 1);
  }
}

void paired_end_early_stages(const PairedStep *step) {
  PARALLEL(step->pairing->traced.count[shortest_member_at(EULER_STAGE - 1)],
           (Task){restore, step, state_cell_width(step->scheme->state) / 4});
}
