/* Each rank makes the new cells that come from its own, in a migration buffer: for each cell its
 * nodal values, its model, any sample of its settling and any averages. The records go to the ranks
 * that are to have them, and there into batches. */
#include "adapt/transfer.h"

#include <limits.h>

#include "adapt/carry_averages.h"
#include "adapt/family.h"
#include "forest/forest.h"

static int sample_width(const State *state) { return state->sampled ? state_cell_width(state) : 0; }

static size_t record_size(const State *state) {
  return state_cell_width(state) + MAX_PROCESSES + sample_width(state) + carried_averages(state);
}

static void pack(const State *state, int cell, double *record) {
  const int width = state_cell_width(state);
  for (int k = 0; k < width; k++) *record++ = cell_entry(state->u, width, cell, k);
  for (int p = 0; p < MAX_PROCESSES; p++) *record++ = cell_entry(state->model[p], 1, cell, 0);
  for (int k = 0; k < sample_width(state); k++)
    *record++ = cell_entry(state->sampled, width, cell, k);
  averages_pack(state, cell, record);
}

static void unpack(State *state, const double *records) {
  const int width = state_cell_width(state);
  for (int b = 0; b < state->space->batches; b++)
    for (int lane = 0; lane < LANES; lane++) {
      const double *record = &records[space_cell(state->space, b, lane) * record_size(state)];
      for (int k = 0; k < width; k++) state->u[(size_t)b * width + k][lane] = *record++;
      for (int p = 0; p < MAX_PROCESSES; p++) state->model[p][b][lane] = *record++;
      for (int k = 0; k < sample_width(state); k++)
        state->sampled[(size_t)b * width + k][lane] = *record++;
      averages_unpack(state, b, lane, record);
    }
}

/* Both meshes list their leaves along the same curve. Moves on to the next cells that cover the
 * same region: one of each, or a parent and its children. */
static void advance(CellGroup *old, CellGroup *new) {
  old->first += old->count;
  new->first += new->count;
  if (old->first == old->mesh->cell_count) return;
  const int rise = mesh_leaf(new->mesh, new->first).level - mesh_leaf(old->mesh, old->first).level;
  old->count = rise < 0 ? mesh_corners(old->mesh) : 1;
  new->count = rise > 0 ? mesh_corners(old->mesh) : 1;
}

/* A parent is as viscous as the most viscous of its children. */
static void transfer_model(int width, CellGroup old, CellGroup new) {
  for (int p = width; p < width + MAX_PROCESSES; p++) {
    double model = 0;
    for (int k = 0; k < old.count; k++) model = fmax(model, old.values[k * old.stride + p]);
    for (int k = 0; k < new.count; k++) new.values[k * new.stride + p] = model;
  }
}

static void transfer_sample(const State *state, CellGroup old, CellGroup new) {
  if (!state->sampled) return;
  old.values += state_cell_width(state) + MAX_PROCESSES;
  new.values += state_cell_width(state) + MAX_PROCESSES;
  family_transfer(state, old, new);
}

static double *make_records(const State *state, const Mesh *mesh, Pool *pool, Error *error) {
  const size_t size = record_size(state);
  double *family = POOL_RESERVE(pool, double, MAX_CORNERS *size);
  double *records = pool_reserve(pool, mesh->cell_count, size * sizeof(double));
  if (!pool_check(pool, error)) return NULL;
  CellGroup old = {.mesh = state->mesh, .values = family, .stride = size};
  CellGroup new = {.mesh = mesh, .stride = size};
  for (advance(&old, &new); new.first < mesh->cell_count; advance(&old, &new)) {
    new.values = &records[new.first *size];
    if (old.count == new.count) {
      pack(state, old.first, new.values);
      continue;
    }
    for (int k = 0; k < old.count; k++) pack(state, old.first + k, &family[k * size]);
    family_transfer(state, old, new);
    transfer_model(state_cell_width(state), old, new);
    transfer_sample(state, old, new);
    averages_transfer(state, old, new);
  }
  return records;
}

static void weigh(const State *state, const double *records, int count, double viscous_cost,
                  int *weight) {
  enum { SIMPLE_WEIGHT = 10 }; /* p4est takes whole numbers */
  const int viscous_weight = (int)fmin(round(SIMPLE_WEIGHT * viscous_cost), INT_MAX);
  for (int k = 0; k < count; k++) {
    const double *model = &records[k * record_size(state) + state_cell_width(state)];
    weight[k] = model[0] + model[MAX_PROCESSES - 1] > 0 ? viscous_weight : SIMPLE_WEIGHT;
  }
}

/* Repartitions the mesh, and returns the records of this rank's new piece. That piece, or NULL if
 * it cannot be made, replaces new->mesh. */
static const double *migrate_records(State *new, const double *made, double viscous_cost,
                                     Pool *pool, Error *error) {
  Mesh *held = new->mesh;
  int *weight = POOL_TAKE(pool, int, held->cell_count);
  if (!pool_check(pool, error)) return NULL;
  weigh(new, made, held->cell_count, viscous_cost, weight);
  new->mesh = mesh_partition(leaves_of_piece(held), weight, error);
  const size_t bytes = record_size(new) * sizeof(double);
  double *due = new->mesh ? pool_reserve(pool, new->mesh->cell_count, bytes) : NULL;
  const bool passed = new->mesh &&pool_check(pool, error) &&
                      ranks_pass_on(held->piece->ranks, held->piece->first, made,
                                    new->mesh->piece->first, due, bytes, error);
  mesh_destroy(held);
  return passed ? due : NULL;
}

bool transfer(State *state, Mesh *mesh, double viscous_cost, Error *error) {
  State other = *state;
  other.mesh = mesh;
  Pool scratch = {0};
  const double *records = make_records(state, mesh, &scratch, error);
  if (records && mesh->piece)
    records = migrate_records(&other, records, viscous_cost, &scratch, error);
  other.space = NULL;
  other.arrays = (Pool){0};
  const bool done =
      ranks_agree(mesh_ranks(state->mesh), records && state_allocate(&other, error), error);
  if (done) {
    unpack(&other, records);
    const State old = *state;
    *state = other;
    other = old;
    state_keep_as_previous(state);
    state->ledger.step_size = 0;
    state->phase = PHASE_SOLUTION;
    state->mesh_changes++;
  }
  pool_release(&scratch);
  state_deallocate(&other);
  mesh_destroy(other.mesh);
  return done;
}
