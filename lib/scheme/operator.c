#include "scheme/operator.h"

#include <assert.h>
#include <string.h>

/* A block is one batch, or as many as have these Vecs and so fit the level 1 cache. */
enum { BLOCK_SIZE = 100 };

static bool block_diffuses(const CellBlock *block) {
  const int *items_before = block->scheme->set.items_before;
  return block->evaluation->diffuses && items_before[block->begin] < items_before[block->end];
}

static void start_with_source(const CellBlock *block) {
  const Source *source = &block->scheme->source;
  const size_t width = state_cell_width(block->scheme->state);
  const size_t bytes = (block->end - block->begin) * width * sizeof(Vec);
  if (source_is_present(source))
    memcpy(block->other_terms, &source->values[block->begin * width], bytes);
  else
    memset(block->other_terms, 0, bytes);
}

static void add_diffusion(const CellBlock *block) {
  const Scheme *scheme = block->scheme;
  const ViscousSweep sweep = {.scheme = scheme,
                              .diffused = block->diffused,
                              .faces = &scheme->viscous_faces,
                              .weight = 1,
                              .rate = block->other_terms,
                              .first_batch = block->begin};
  task_run(viscous_task(&sweep), scheme->set.items_before[block->begin],
           scheme->set.items_before[block->end]);
}

/* Its kernel also makes the stage, which as a pass of its own would take a tenth longer. */
static void add_convection(const CellBlock *block) {
  task_run(system_task(KERNEL_OPERATOR, block->scheme->state, block), block->begin, block->end);
}

Update update_of_mixed_stage(const CellBlock *block, int batch, Vec *other_terms) {
  const StageUpdate *stage = &block->evaluation->stage;
  const MixedStage *mixed = stage->mixed;
  const int width = state_cell_width(block->scheme->state);
  const size_t first = (size_t)batch * width;
  Vec keep = {0}, step = {0}, of_u = {0}, of_euler = {0};
#pragma GCC unroll 8
  for (int lane = 0; lane < LANES; lane++) {
    const CellWeights *weights = &mixed->weights[(int)mixed->kind[batch][lane]];
    keep[lane] = weights->keep;
    step[lane] = weights->step;
    of_u[lane] = weights->of_u;
    of_euler[lane] = weights->of_euler;
  }
  const Vec *base = &stage->base.rest[first], *u = &block->evaluation->u.rest[first],
            *euler = &mixed->euler[first];
  const Mask is_plain = (Mask)(of_u == 1) & (Mask)(of_euler == 0); /* as in any batch, to the bit */
  const bool has_terms = block->has_other_terms;
  for (int k = 0; k < width; k++) {
    const Vec from = vec_select(
        is_plain, u[k], base[k] + (of_u * (u[k] - base[k]) + of_euler * (euler[k] - base[k])));
    other_terms[k] = has_terms ? from + step * other_terms[k] : from;
  }
  return (Update){
      .from = other_terms, .base = base, .keep = keep, .step = step, .out = &stage->out[first]};
}

static void keep_positive(const CellBlock *block) {
  const PositivitySweep sweep = positivity_of_all(
      &block->scheme->limiter, block->evaluation->stage.out, block->scheme->traces);
  task_run(positivity_task(&sweep), block->begin, block->end);
}

static void add_to_sums(const CellBlock *block) {
  const RateSums *sums = &block->evaluation->sums;
  const int width = state_cell_width(block->scheme->state),
            count = (block->end - block->begin) * width;
  for (int t = 0; t < sums->count; t++) {
    const double weight = sums->term[t].weight;
    Vec *into = &sums->term[t].into[(size_t)block->begin * width];
    for (int k = 0; k < count; k++) into[k] += weight * block->other_terms[k];
  }
}

static void hand_over(const CellBlock *block) {
  const Taker *taker = &block->evaluation->taker;
  const int width = state_cell_width(block->scheme->state);
  for (int b = block->begin; b < block->end; b++)
    taker->take(taker->context, b, &block->other_terms[(b - block->begin) * width]);
}

static void run_cell_passes(CellBlock *block) {
  const bool is_stage = block->evaluation->use == USE_IN_STAGE;
  block->has_other_terms =
      !is_stage || source_is_present(&block->scheme->source) || block_diffuses(block);
  if (block->has_other_terms) start_with_source(block);
  if (block_diffuses(block)) add_diffusion(block);
  add_convection(block);
  if (is_stage)
    keep_positive(block);
  else if (block->evaluation->use == USE_IN_SUMS)
    add_to_sums(block);
  else
    hand_over(block);
}

static const BatchList *cells_of(const Evaluation *evaluation) {
  return evaluation->region ? &evaluation->region->cells : NULL;
}

static void run_blocks(const void *arguments, int begin, int end) {
  Vec room[MAX_FIELDS * MAX_NODES];
  CellBlock block = *(const CellBlock *)arguments;
  block.other_terms = room;
  const BatchList *list = cells_of(block.evaluation);
  const int width = state_cell_width(block.scheme->state),
            most = width < BLOCK_SIZE ? BLOCK_SIZE / width : 1;
  for (int item = begin; item < end; run_cell_passes(&block))
    for (block.begin = block.end = listed_batch(list, item);
         item < end && block.end < block.begin + most && listed_batch(list, item) == block.end;
         item++)
      block.end++;
}

static void sweep_cells(const CellBlock *all) {
  const State *state = all->scheme->state;
  PARALLEL(listed_count(cells_of(all->evaluation), state->space),
           (Task){run_blocks, all, state_cell_width(state)});
}

static void trace_and_sense(Scheme *scheme, Arena arena, const Vec *u) {
  take_admissible_traces(&scheme->limiter, NULL, u, scheme->traces);
  scheme_sense_shocks(scheme, arena, u);
}

static Vec *take_for_subcells(const Scheme *scheme, Arena *arena) {
  return scheme_sensor(scheme)->anywhere ? arena_take(arena, state_nodal_size(scheme->state))
                                         : NULL;
}

bool operator_apply(Scheme *scheme, Arena arena, const Evaluation *evaluation, Error *error) {
  const State *state = scheme->state;
  const Vec *u = evaluation->u.rest;
  const Region *region = evaluation->region;
  assert(u == evaluation->u.chosen || (evaluation->has_traces && !evaluation->diffuses));

  /* The data at this time. */
  if (!boundaries_set_time(&scheme->boundaries, evaluation->time, error) ||
      !(region ? source_evaluate_within(&scheme->source, &region->cells, evaluation->u,
                                        evaluation->time, error)
               : source_evaluate(&scheme->source, evaluation->u, evaluation->time, error)))
    return false;

  /* The traces of u on the sides of the cells, and the troubled cells that their jumps show. */
  if (!evaluation->has_traces) trace_and_sense(scheme, arena, u);

  /* The numerical fluxes of convection: between the subcells of those, and through all faces. */
  Convection convection = {.face_flux = arena_take(&arena, state_face_size(state)),
                           .face_state = evaluation->face_state,
                           .faces = region ? &region->faces : NULL};
  convection.subcells = region ? NULL : take_for_subcells(scheme, &arena);
  scheme_convection(scheme, arena, evaluation->u, evaluation->step_size, convection);

  /* The face values and numerical fluxes of diffusion. */
  Vec *diffused = evaluation->diffuses ? arena_take(&arena, state_nodal_size(state)) : NULL;
  if (evaluation->diffuses)
    viscous_faces_within(scheme,
                         region ? region->viscous : (Batches){scheme->set.cells, scheme->set.faces},
                         u, diffused);

  /* In each cell: the source, the volume and surface terms of diffusion and of convection, and the
   * use of their sum. */
  sweep_cells(&(CellBlock){.scheme = scheme,
                           .evaluation = evaluation,
                           .face_flux = convection.face_flux,
                           .subcells = convection.subcells,
                           .diffused = diffused});
  return true;
}

bool operator_apply_to_fluxes(Scheme *scheme, Arena arena, const Evaluation *evaluation,
                              const Vec *face_flux, Error *error) {
  assert(!evaluation->diffuses && !evaluation->has_traces);
  if (!source_evaluate(&scheme->source, evaluation->u, evaluation->time, error)) return false;
  if (scheme->limiter.shocks) trace_and_sense(scheme, arena, evaluation->u.rest);
  Vec *subcells = take_for_subcells(scheme, &arena);
  if (subcells)
    subcells_evaluate(&scheme->limiter.subcells, arena, evaluation->u, scheme->traces, subcells);
  sweep_cells(&(CellBlock){
      .scheme = scheme, .evaluation = evaluation, .face_flux = face_flux, .subcells = subcells});
  return true;
}
